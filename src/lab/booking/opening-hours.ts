import { Temporal } from "temporal-polyfill";
import type { Schedule } from "../../db/schema/index.js";
import type { Instant, Period } from "../../time/clock.js";

export const MINUTES_IN_DAY = 1440;
export const MINUTES_IN_WEEK = 7 * MINUTES_IN_DAY;

export type OpeningHours = Pick<Schedule, "timeZone" | "ranges" | "closedDates">;

/** When a schedule is open, in order, for at least all of `window`. Periods that touch are joined. */
export function openPeriods({ timeZone, ranges, closedDates }: OpeningHours, window: Period): Period[] {
	if (closedDates.length === 0 && ranges.some(([opens, closes]) => opens === 0 && closes === MINUTES_IN_WEEK)) {
		return [{ start: -Infinity, end: Infinity }];
	}
	const dateAt = (instant: Instant): Temporal.PlainDate =>
		Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(timeZone).toPlainDate();
	const last = dateAt(window.end);
	const sorted = ranges.toSorted(([a], [b]) => a - b);

	const periods: Period[] = [];
	for (let day = dateAt(window.start); Temporal.PlainDate.compare(day, last) <= 0; day = day.add({ days: 1 })) {
		if (closedDates.includes(day.toString())) continue;
		const midnight = (day.dayOfWeek % 7) * MINUTES_IN_DAY;
		// Minutes are added on the wall clock, so 09:00 is 09:00 on the day that the clocks change too.
		const instantAt = (minute: number): Instant =>
			day
				.toPlainDateTime()
				.add({ minutes: minute - midnight })
				.toZonedDateTime(timeZone).epochMilliseconds;

		for (const range of sorted) {
			const opens = Math.max(range[0], midnight);
			const closes = Math.min(range[1], midnight + MINUTES_IN_DAY);
			if (opens >= closes) continue;
			const period = { start: instantAt(opens), end: instantAt(closes) };
			const previous = periods.at(-1);
			if (previous && previous.end >= period.start) previous.end = Math.max(previous.end, period.end);
			else periods.push(period);
		}
	}
	return periods;
}
