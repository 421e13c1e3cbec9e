import { Temporal } from "temporal-polyfill";
import type { ClockChangeRules, ClockRange, Recurrence } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { Instant, Period } from "../../time/clock.js";
import { instantsAt } from "../../time/zones.js";

/** One of the times that a recurrence gives. */
export interface Occurrence extends Period {
	/** The day on which it starts, in the block's zone. */
	date: string;
	/** How a change of the clocks touches it: its start or end is missing or happens twice, or the change is within it. */
	clockChange?: "missing" | "twice" | "within" | undefined;
}

/** A range on one day's wall clock. */
export type DatedRange = ClockRange & { date: string };

type Monthly = Extract<Recurrence, { repeats: "monthly" }>;

/** The wall-clock times of a recurrence, in order. */
export function rangesOf(recurrence: Recurrence): DatedRange[] {
	const ranges =
		recurrence.repeats === "list"
			? recurrence.dates
			: datesOf(recurrence).flatMap((date) => recurrence.times.map((range) => ({ ...range, date })));
	return ranges.toSorted((a, b) => `${a.date} ${a.from}`.localeCompare(`${b.date} ${b.from}`));
}

/** The months, as `2031-02`, that have no such day as a monthly recurrence names. */
export function monthsSkipped(recurrence: Recurrence): string[] {
	if (recurrence.repeats !== "monthly") return [];
	return monthsOf(recurrence)
		.filter((month) => !dayIn(month, recurrence))
		.map(String);
}

/** Puts a range onto the time line. Where the clocks change and `rules` are silent, it takes the usual reading. */
export function occurrenceOf(range: DatedRange, zone: string, rules: ClockChangeRules): Occurrence {
	const [from, to] = wallTimesOf(range);
	const [starts, ends] = [readings(from, zone), readings(to, zone)];
	const chosen = (instants: Instant[], wall: Temporal.PlainDateTime): Instant =>
		instants.at(rules.ifTwice === "second" ? -1 : 0) ?? wall.toZonedDateTime(zone).epochMilliseconds;
	const wallLength = from.until(to).total("milliseconds");
	const start = chosen(starts, from);
	// A class whose start is put off keeps its length. Otherwise it could end before it began.
	const end = starts.length === 0 ? start + wallLength : chosen(ends, to);

	const occurrence = { date: range.date, start, end };
	if (starts.length === 0 || ends.length === 0) return { ...occurrence, clockChange: "missing" };
	if (starts.length > 1 || ends.length > 1) return { ...occurrence, clockChange: "twice" };
	return end - start === wallLength ? occurrence : { ...occurrence, clockChange: "within" };
}

/** Asks what is meant, if a range starts or ends at a time that is missing or happens twice, and `rules` do not say. */
export function checkUnambiguous(range: DatedRange, zone: string, rules: ClockChangeRules): void {
	for (const wall of wallTimesOf(range)) {
		const { length } = readings(wall, zone);
		const [date, time] = wall.toString({ smallestUnit: "minute" }).split("T");
		if (length === 0 && !rules.ifMissing) {
			const message = `There is no ${time} on ${date} in ${zone}, because the clocks go forward. Choose what happens that day`;
			throw new CarrelError("invalid-input", message, { field: "ifMissing" });
		}
		if (length > 1 && !rules.ifTwice) {
			const message = `${time} happens twice on ${date} in ${zone}, because the clocks go back. Choose which you mean`;
			throw new CarrelError("invalid-input", message, { field: "ifTwice" });
		}
	}
}

function wallTimesOf({ date, from, to }: DatedRange): [Temporal.PlainDateTime, Temporal.PlainDateTime] {
	const day = Temporal.PlainDate.from(date);
	return [day.toPlainDateTime(from), day.add({ days: to > from ? 0 : 1 }).toPlainDateTime(to)];
}

function readings(wall: Temporal.PlainDateTime, zone: string): Instant[] {
	return instantsAt({ date: wall.toPlainDate().toString(), time: wall.toPlainTime().toString() }, zone);
}

function datesOf(recurrence: Exclude<Recurrence, { repeats: "list" }>): string[] {
	const { first, last } = recurrence;
	const days =
		recurrence.repeats === "weekly"
			? weekdaysBetween(first, last, recurrence.weekdays)
			: monthsOf(recurrence).flatMap((month) => dayIn(month, recurrence) ?? []);
	return days.map(String).filter((date) => first <= date && date <= last);
}

function weekdaysBetween(first: string, last: string, weekdays: number[]): Temporal.PlainDate[] {
	const start = Temporal.PlainDate.from(first);
	const offsets = Array.from({ length: start.until(last).days + 1 }, (_, days) => days);
	return offsets
		.filter((days) => weekdays.includes(((start.dayOfWeek + days - 1) % 7) + 1))
		.map((days) => start.add({ days }));
}

function monthsOf({ first, last }: Monthly): Temporal.PlainYearMonth[] {
	const start = Temporal.PlainYearMonth.from(first);
	const length = start.until(last, { largestUnit: "months" }).months + 1;
	return Array.from({ length }, (_, months) => start.add({ months }));
}

function dayIn(month: Temporal.PlainYearMonth, rule: Monthly): Temporal.PlainDate | undefined {
	const firstSuch = (weekday: number): number => ((weekday - month.toPlainDate({ day: 1 }).dayOfWeek + 7) % 7) + 1;
	const day = "day" in rule ? rule.day : firstSuch(rule.weekday) + 7 * (rule.week - 1);
	return day <= month.daysInMonth ? month.toPlainDate({ day }) : undefined;
}
