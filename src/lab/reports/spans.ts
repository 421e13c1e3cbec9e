import type { Day, DayRange } from "./days.js";

/** Each figure is tallied over runs of so many days, so that a year is the sum of about 14 rows and not of 365. */
const SPANS = [64, 16, 4, 1];

/** `span` days from `day` on, which is a multiple of `span`. */
export interface Run {
	span: number;
	day: Day;
}

/** The run of each length that a day lies in. */
export function runsAround(day: Day): Run[] {
	return SPANS.map((span) => ({ span, day: Math.floor(day / span) * span }));
}

/** The fewest runs that make up a range. */
export function runsOver({ first, last }: DayRange): Run[] {
	const runs: Run[] = [];
	for (let day = first; day <= last; ) {
		const span = SPANS.find((length) => day % length === 0 && day + length - 1 <= last) ?? 1;
		runs.push({ span, day });
		day += span;
	}
	return runs;
}
