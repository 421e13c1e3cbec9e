import { groupBy } from "../../collections.js";
import type { Counts } from "../../db/schema/index.js";
import { type Day, type DayRange, dateOf, dayOf, eachDay, weekdayOf } from "./days.js";
import { addCounts, addFigures, type Figures, NOTHING, WAIT_BANDS } from "./figures.js";
import type { TalliedDay } from "./tallies.js";

export type Unit = "day" | "week" | "month";

/** One subject over a range of days. */
export interface Statistics {
	totals: Figures;
	/** What the range is cut into, so that a chart has neither too few bars nor too many. */
	unit: Unit;
	/** The first and the last may be part of a unit. */
	series: (DayRange & Figures)[];
	/** The most seats in use at once, by weekday from Monday, and by hour. */
	week: number[][];
	/** Reservations by their time to ready. The last band has no `below`. */
	waits: { from: number; below: number | undefined; count: number }[];
	/** Refusals by their code, the most frequent first. */
	reasons: { code: string; count: number }[];
	/** The first day with the highest peak. */
	busiest: Day | undefined;
	/** On how many days someone was turned away for lack of seats. */
	fullDays: number;
}

const START_OF: Record<Unit, (day: Day) => Day> = {
	day: (day) => day,
	week: (day) => day - weekdayOf(day),
	month: (day) => dayOf(`${dateOf(day).slice(0, 8)}01`),
};

const sumOf = (days: Figures[]): Figures => days.reduce(addFigures, { ...NOTHING });

/** Sums up the days of a range on which something happened. */
export function statisticsOf(days: TalliedDay[], range: DayRange): Statistics {
	const length = range.last - range.first + 1;
	const unit = length <= 62 ? "day" : length <= 400 ? "week" : "month";
	const tallied = groupBy(days, ({ day }) => START_OF[unit](day));
	const series = [...groupBy(eachDay(range), START_OF[unit])].map(([start, within]) => ({
		first: Math.min(...within),
		last: Math.max(...within),
		...sumOf(tallied.get(start) ?? []),
	}));
	const totals = sumOf(series);
	const counts = (of: "waits" | "reasons"): Counts => days.reduce((sum, day) => addCounts(sum, day[of]), {});
	const waits = counts("waits");
	return {
		totals,
		unit,
		series,
		week: weekOf(days),
		waits: WAIT_BANDS.map((from, index) => ({ from, below: WAIT_BANDS[index + 1], count: waits[from] ?? 0 })),
		reasons: Object.entries(counts("reasons"))
			.map(([code, count]) => ({ code, count }))
			.sort((a, b) => b.count - a.count),
		busiest: days.find(({ peak }) => peak > 0 && peak === totals.peak)?.day,
		fullDays: days.filter(({ turnedAway }) => turnedAway > 0).length,
	};
}

function weekOf(days: TalliedDay[]): number[][] {
	const byWeekday = groupBy(days, ({ day }) => weekdayOf(day));
	return Array.from({ length: 7 }, (_, weekday) => {
		const alike = byWeekday.get(weekday) ?? [];
		return Array.from({ length: 24 }, (_, hour) => Math.max(0, ...alike.map(({ peaks }) => peaks[hour] ?? 0)));
	});
}
