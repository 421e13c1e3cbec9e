import type { WeeklyRange } from "../../db/schema/index.js";
import { MINUTES_IN_DAY, MINUTES_IN_WEEK } from "./opening-hours.js";

/** The days in the order in which they are shown. `index` counts from Sunday, as ranges do. */
export const DAYS = (["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"] as const).map(
	(name, place) => ({ name, index: (place + 1) % 7 }),
);

/** Puts ranges in order, wraps those that run past the week's end, and joins those that touch or overlap. */
export function tidyRanges(ranges: WeeklyRange[]): WeeklyRange[] {
	const wrapped = ranges.flatMap(([opens, closes]): WeeklyRange[] =>
		closes > MINUTES_IN_WEEK
			? [
					[opens, MINUTES_IN_WEEK],
					[0, closes - MINUTES_IN_WEEK],
				]
			: [[opens, closes]],
	);
	const joined: WeeklyRange[] = [];
	for (const range of wrapped.sort(([a], [b]) => a - b)) {
		const previous = joined.at(-1);
		if (previous && previous[1] >= range[0]) previous[1] = Math.max(previous[1], range[1]);
		else joined.push(range);
	}
	return joined;
}

/** The parts of some ranges that fall on one day, in minutes from its midnight. */
export function rangesOn(ranges: WeeklyRange[], day: number): WeeklyRange[] {
	const within = (minute: number): number => Math.min(Math.max(minute - day * MINUTES_IN_DAY, 0), MINUTES_IN_DAY);
	return ranges.map(([opens, closes]): WeeklyRange => [within(opens), within(closes)]).filter(([a, b]) => a < b);
}

/** One day's hours as text: "09:00-12:00, 13:00-17:00", or nothing if it is closed. */
export function hoursOn(ranges: WeeklyRange[], day: number): string {
	const clock = (minute: number): string =>
		[Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":");
	return rangesOn(ranges, day)
		.map((range) => range.map(clock).join("-"))
		.join(", ");
}
