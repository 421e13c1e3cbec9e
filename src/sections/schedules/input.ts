import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import type { WeeklyRange } from "../../db/schema/index.js";
import { MINUTES_IN_DAY } from "../../lab/booking/opening-hours.js";
import { DAYS, tidyRanges } from "../../lab/booking/weekly-hours.js";
import type { ScheduleDetails } from "../../lab/manage/schedules.js";
import { filledLine, line, lines, timeZone } from "../../web/fields.js";

const MOST_CLOSED_DATES = 1000;

/** "9", "09:30", "9.30" or "5pm", in minutes from midnight. */
function minuteOf(text: string): number | undefined {
	const [, hour, minute = "0", half] = /^(\d{1,2})(?:[:.]([0-5]\d))?\s*([ap]m)?$/i.exec(text.trim()) ?? [];
	if (hour === undefined || (half && (Number(hour) > 12 || Number(hour) < 1))) return undefined;
	const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
	const total = hours * 60 + Number(minute);
	return total <= MINUTES_IN_DAY ? total : undefined;
}

/** One stretch of a day. If it closes before it opens, it runs past midnight. */
function rangeOf(text: string): WeeklyRange | undefined {
	const parts = text.split(/\s*(?:[-–—]|\bto\b)\s*/);
	const [opens, closes] = parts.map(minuteOf);
	if (parts.length !== 2 || opens === undefined || closes === undefined) return undefined;
	if (opens === closes || opens === MINUTES_IN_DAY) return undefined;
	// "9-5" and "1-5" are far more likely to mean the afternoon than five in the morning.
	if (closes < opens && opens <= 12 * 60 && !/^0|m$/i.test(parts[1]?.trim() ?? "")) return undefined;
	if (/^[1-6]$/.test(parts[0]?.trim() ?? "")) return undefined;
	return [opens, closes < opens ? closes + MINUTES_IN_DAY : closes];
}

function hoursField(day: string): z.ZodType<WeeklyRange[]> {
	return line(day, 300).transform((text, context) => {
		if (/^(closed)?$/i.test(text)) return [];
		if (/^(all day|open)$/i.test(text)) return [[0, MINUTES_IN_DAY]];
		const parts = text.split(/[,;]/).filter((part) => part.trim());
		const bad = parts.find((part) => !rangeOf(part));
		if (bad) context.addIssue(`${day}: write “${bad.trim()}” on the 24-hour clock, like 09:00-17:00`);
		return parts.map((part) => rangeOf(part) as WeeklyRange);
	});
}

/** The days that "2031-12-24" or "2031-12-24 to 2032-01-02" stands for, or none if it is neither. */
function datesOf(text: string): string[] {
	const [, from = "", to = from] = /^(\S{10})(?:\s*(?:to|[-–—]|\.\.)\s*(\S{10}))?$/.exec(text) ?? [];
	if (![from, to].every((date) => z.iso.date().safeParse(date).success)) return [];
	const first = Temporal.PlainDate.from(from);
	const length = Math.min(first.until(to).days + 1, MOST_CLOSED_DATES + 1);
	return Array.from({ length }, (_, days) => first.add({ days }).toString());
}

const closedDates = lines("The closed dates", 15_000).transform((text, context) => {
	const dates = new Set<string>();
	for (const part of text.split(/[,;\n]/).map((one) => one.trim())) {
		const days = datesOf(part);
		for (const day of days) dates.add(day);
		if (part !== "" && days.length === 0)
			context.addIssue(`Write “${part}” like 2031-12-24, or 2031-12-24 to 2032-01-02`);
		if (dates.size > MOST_CLOSED_DATES) {
			context.addIssue(`A schedule can have up to ${MOST_CLOSED_DATES} closed dates`);
			break;
		}
	}
	return [...dates].sort();
});

const week = Object.fromEntries(DAYS.map(({ name }) => [name, hoursField(name)])) as Record<
	(typeof DAYS)[number]["name"],
	z.ZodType<WeeklyRange[]>
>;

export const scheduleInput = z
	.strictObject({ name: filledLine("The name"), timeZone, ...week, closedDates, owner: line("The owner", 200) })
	.transform(({ name, timeZone, closedDates, owner, ...days }): ScheduleDetails => {
		const ranges = DAYS.flatMap(({ name, index }) =>
			days[name].map(
				([opens, closes]): WeeklyRange => [opens + index * MINUTES_IN_DAY, closes + index * MINUTES_IN_DAY],
			),
		);
		return { name, timeZone, closedDates, owner, ranges: tidyRanges(ranges) };
	});
