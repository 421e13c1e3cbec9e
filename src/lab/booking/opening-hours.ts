import { Temporal } from "temporal-polyfill";
import { remembered } from "../../collections.js";
import type { Schedule } from "../../db/schema/index.js";
import { type Instant, overlaps, type Period, WEEK } from "../../time/clock.js";
import { startOfDay } from "../../time/zones.js";

export const MINUTES_IN_DAY = 1440;
export const MINUTES_IN_WEEK = 7 * MINUTES_IN_DAY;

export type OpeningHours = Pick<Schedule, "timeZone" | "ranges" | "closedDates">;

/** Working out a day in a zone is slow, so each schedule keeps its weeks, counted from 1970. */
const knownWeeks = new WeakMap<OpeningHours, Map<number, Period[]>>();

const isAllWeek = ({ ranges }: OpeningHours): boolean =>
	ranges.reduce((minutes, [opens, closes]) => minutes + closes - opens, 0) >= MINUTES_IN_WEEK;

/** When a schedule is open, in order, for at least all of `window`. Periods that touch are joined. */
export function openPeriods(hours: OpeningHours, window: Period): Period[] {
	if (hours.closedDates.length === 0 && isAllWeek(hours)) return [{ start: -Infinity, end: Infinity }];
	const weeks = knownWeeks.get(hours) ?? new Map<number, Period[]>();
	knownWeeks.set(hours, weeks);

	const periods: Period[] = [];
	for (let week = Math.floor(window.start / WEEK); week * WEEK <= window.end; week++) {
		for (const { start, end } of remembered(weeks, week, () => openIn(hours, week))) {
			const previous = periods.at(-1);
			if (previous && previous.end >= start) previous.end = Math.max(previous.end, end);
			else periods.push({ start, end });
		}
	}
	return periods.filter(({ start, end }) => end >= window.start && start <= window.end);
}

/** Whether a schedule is open for all of a period, however long that is. */
export function isOpenThroughout(hours: OpeningHours, period: Period): boolean {
	if (period.end - period.start <= 2 * WEEK) {
		return openPeriods(hours, period).some(({ start, end }) => start <= period.start && period.end <= end);
	}
	const dayOf = (date: string): Period => ({
		start: startOfDay(date, hours.timeZone),
		end: startOfDay(date, hours.timeZone, 1),
	});
	return isAllWeek(hours) && !hours.closedDates.some((date) => overlaps(dayOf(date), period));
}

/** The open periods of each day that touches a week. */
function openIn({ timeZone, ranges, closedDates }: OpeningHours, week: number): Period[] {
	const dateAt = (instant: Instant): Temporal.PlainDate =>
		Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(timeZone).toPlainDate();
	const last = dateAt((week + 1) * WEEK);
	const sorted = ranges.toSorted(([a], [b]) => a - b);

	const periods: Period[] = [];
	for (let day = dateAt(week * WEEK); Temporal.PlainDate.compare(day, last) <= 0; day = day.add({ days: 1 })) {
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
			if (opens < closes) periods.push({ start: instantAt(opens), end: instantAt(closes) });
		}
	}
	return periods;
}
