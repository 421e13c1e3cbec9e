import type { Counts, Part } from "../../db/schema/index.js";
import { MINUTE, SECOND } from "../../time/clock.js";

/** What statistics are about. */
export interface Subject {
	scope: Part | "site";
	subjectId: number;
}

export const SITE: Subject = { scope: "site", subjectId: 0 };

/** The columns of `tallies` that hold figures. docs/reports.md defines them. */
export const FIGURES = [
	"reservations",
	"heldMs",
	"peak",
	"noShows",
	"failed",
	"readied",
	"waitedMs",
	"refused",
	"turnedAway",
] as const;

export type Figure = (typeof FIGURES)[number];

export type Figures = Record<Figure, number>;

/** A value for each figure. */
export function eachFigure<Value>(valueFor: (figure: Figure) => Value): Record<Figure, Value> {
	return Object.fromEntries(FIGURES.map((figure) => [figure, valueFor(figure)])) as Record<Figure, Value>;
}

export const NOTHING: Readonly<Figures> = eachFigure(() => 0);

/** Adds the figures of another time to a sum. */
export function addFigures(sum: Figures, more: Partial<Figures>): Figures {
	for (const figure of FIGURES) {
		const value = more[figure] ?? 0;
		sum[figure] = figure === "peak" ? Math.max(sum.peak, value) : sum[figure] + value;
	}
	return sum;
}

/** Adds more counts to a sum. */
export function addCounts(sum: Counts, more: Counts): Counts {
	for (const [key, count] of Object.entries(more)) sum[key] = (sum[key] ?? 0) + count;
	return sum;
}

/** The mean time to ready, if any seat got ready. */
export const meanWait = ({ waitedMs, readied }: Figures): number | null => (readied > 0 ? waitedMs / readied : null);

/** Times to ready are counted in bands, each from one of these up to the next. */
export const WAIT_BANDS = [0, 2 * SECOND, 10 * SECOND, 30 * SECOND, 2 * MINUTE, 10 * MINUTE];
