import { and, eq, sql } from "drizzle-orm";
import { remembered } from "../../collections.js";
import { type Db, prepared } from "../../db/connection.js";
import { type Counts, type Step, tallies, tallyDays } from "../../db/schema/index.js";
import type { Instant, Period } from "../../time/clock.js";
import type { Day, ZoneDays } from "./days.js";
import { addCounts, addFigures, eachFigure, type Figures, NOTHING, type Subject, WAIT_BANDS } from "./figures.js";
import { hourlyPeaks, mergedSteps } from "./occupancy.js";
import { type Run, runsAround } from "./spans.js";

/** What is to be added to one subject's day. */
interface Line extends Subject {
	day: Day;
	figures: Figures;
	waits: Counts;
	reasons: Counts;
	steps: Step[];
}

const { placeholder } = sql;
const key = { scope: placeholder("scope"), subjectId: placeholder("subjectId"), day: placeholder("day") };

const storedDay = prepared((db) =>
	db
		.select({ waits: tallyDays.waits, reasons: tallyDays.reasons, steps: tallyDays.steps })
		.from(tallyDays)
		.where(and(eq(tallyDays.scope, key.scope), eq(tallyDays.day, key.day), eq(tallyDays.subjectId, key.subjectId))),
);

const storeDay = prepared((db) =>
	db
		.insert(tallyDays)
		.values({
			...key,
			peaks: placeholder("peaks"),
			waits: placeholder("waits"),
			reasons: placeholder("reasons"),
			steps: placeholder("steps"),
		})
		.onConflictDoUpdate({
			target: [tallyDays.scope, tallyDays.day, tallyDays.subjectId],
			set: {
				peaks: sql`excluded.peaks`,
				waits: sql`excluded.waits`,
				reasons: sql`excluded.reasons`,
				steps: sql`excluded.steps`,
			},
		}),
);

const addToRun = prepared((db) =>
	db
		.insert(tallies)
		.values({ ...key, span: placeholder("span"), ...eachFigure((figure) => placeholder(figure)) })
		.onConflictDoUpdate({
			target: [tallies.scope, tallies.span, tallies.day, tallies.subjectId],
			set: eachFigure((figure) =>
				figure === "peak" ? sql`max(peak, excluded.peak)` : sql`${tallies[figure]} + ${placeholder(figure)}`,
			),
		}),
);

/** Collects additions to the tallies, so that each row is written once. */
export class TallySheet {
	readonly #lines = new Map<string, Line>();

	constructor(private readonly days: ZoneDays) {}

	/** How many subjects' days it touches, which is what saving it costs. */
	get size(): number {
		return this.#lines.size;
	}

	/** Adds a seat's use, up to the end of the day on which it starts at most. Returns how far that is. */
	addUse(subjects: Subject[], { start, end }: Period): Instant {
		const day = this.days.at(start);
		const midnight = this.days.startOf(day);
		const until = Math.min(end, this.days.startOf(day + 1));
		for (const line of this.#linesOf(subjects, start)) {
			line.figures.heldMs += until - start;
			line.steps.push([start - midnight, 1], [until - midnight, -1]);
		}
		return until;
	}

	/** Counts a reservation. `wait` is its time to ready, if it got a seat. */
	addReservation(subjects: Subject[], start: Instant, ending: string, wait: number | null): void {
		const outcome = { reservations: 1, noShows: Number(ending === "unclaimed"), failed: Number(ending === "failed") };
		for (const { figures, waits } of this.#linesOf(subjects, start)) {
			addFigures(figures, outcome);
			if (wait === null) continue;
			addFigures(figures, { readied: 1, waitedMs: wait });
			addCounts(waits, { [WAIT_BANDS.findLast((from) => from <= wait) ?? 0]: 1 });
		}
	}

	addRefusal(subjects: Subject[], at: Instant, reason: string): void {
		for (const { figures, reasons } of this.#linesOf(subjects, at)) {
			addFigures(figures, { refused: 1, turnedAway: Number(reason === "full") });
			addCounts(reasons, { [reason]: 1 });
		}
	}

	/** Within a write. */
	save(db: Db): void {
		const runs = new Map<string, Subject & Run & Figures>();
		for (const line of this.#lines.values()) {
			const { scope, subjectId } = line;
			line.figures.peak = this.#saveDay(db, line);
			for (const { span, day } of runsAround(line.day)) {
				const blank = (): Subject & Run & Figures => ({ scope, subjectId, span, day, ...NOTHING });
				addFigures(remembered(runs, `${scope} ${subjectId} ${span} ${day}`, blank), line.figures);
			}
		}
		for (const run of runs.values()) addToRun(db).run({ ...run });
	}

	/** Returns the day's peak as it now is. */
	#saveDay(db: Db, { scope, subjectId, day, ...line }: Line): number {
		const stored = storedDay(db).get({ scope, subjectId, day });
		const steps = mergedSteps([...(stored?.steps ?? []), ...line.steps]);
		const peaks = hourlyPeaks(steps, this.days.hoursOf(day));
		const waits = addCounts(line.waits, stored?.waits ?? {});
		const reasons = addCounts(line.reasons, stored?.reasons ?? {});
		storeDay(db).run({ scope, subjectId, day, peaks, waits, reasons, steps });
		return Math.max(0, ...Object.values(peaks));
	}

	#linesOf(subjects: Subject[], at: Instant): Line[] {
		const day = this.days.at(at);
		return subjects.map(({ scope, subjectId }) => {
			const blank = (): Line => ({ scope, subjectId, day, figures: { ...NOTHING }, waits: {}, reasons: {}, steps: [] });
			return remembered(this.#lines, `${scope} ${subjectId} ${day}`, blank);
		});
	}
}
