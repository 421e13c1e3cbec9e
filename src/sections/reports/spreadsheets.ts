import { WEEKDAYS } from "../../../templates/reports/words.js";
import type { BreakdownRow } from "../../lab/reports/breakdown.js";
import { dateOf } from "../../lab/reports/days.js";
import { type Figures, meanWait } from "../../lab/reports/figures.js";
import type { Statistics } from "../../lab/reports/statistics.js";
import { HOUR, SECOND } from "../../time/clock.js";

type Cell = string | number | null;

const inUnits = (milliseconds: number | null, unit: number): Cell =>
	milliseconds === null ? null : Number((milliseconds / unit).toFixed(3));

const COLUMNS: Record<string, (figures: Figures) => Cell> = {
	reservations: ({ reservations }) => reservations,
	hours: ({ heldMs }) => inUnits(heldMs, HOUR),
	most_at_once: ({ peak }) => peak,
	mean_seconds_to_ready: (figures) => inUnits(meanWait(figures), SECOND),
	no_shows: ({ noShows }) => noShows,
	failed: ({ failed }) => failed,
	refusals: ({ refused }) => refused,
	turned_away: ({ turnedAway }) => turnedAway,
};

const cellsOf = (figures: Figures): Cell[] => Object.values(COLUMNS).map((cell) => cell(figures));

/** The figures behind each chart, under a header. */
export const chartRows = {
	series: ({ series }) => [
		["first_day", "last_day", ...Object.keys(COLUMNS)],
		...series.map((one) => [dateOf(one.first), dateOf(one.last), ...cellsOf(one)]),
	],
	week: ({ week }) => [
		["weekday", "hour", "most_at_once"],
		...WEEKDAYS.flatMap((weekday, index) => (week[index] ?? []).map((peak, hour) => [weekday, hour, peak])),
	],
	ready: ({ waits }) => [
		["from_seconds", "below_seconds", "reservations"],
		...waits.map(({ from, below = null, count }) => [inUnits(from, SECOND), inUnits(below, SECOND), count]),
	],
	refusals: ({ reasons }) => [["reason", "refusals"], ...reasons.map(({ code, count }) => [code, count])],
} satisfies Record<string, (statistics: Statistics) => Cell[][]>;

/** A breakdown, under a header. */
export function breakdownRows(part: string, rows: BreakdownRow[]): Cell[][] {
	return [[part, ...Object.keys(COLUMNS)], ...rows.map((row) => [row.name, ...cellsOf(row)])];
}
