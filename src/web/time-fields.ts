import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import type { WeeklyRange } from "../db/schema/index.js";
import { MINUTES_IN_DAY } from "../lab/booking/opening-hours.js";
import { lines } from "./fields.js";

const MOST_DATES = 1000;

/** "9", "09:30", "9.30" or "5pm", in minutes from midnight. */
function minuteOf(text: string): number | undefined {
	const [, hour, minute = "0", half] = /^(\d{1,2})(?:[:.]([0-5]\d))?\s*([ap]m)?$/i.exec(text.trim()) ?? [];
	if (hour === undefined || (half && (Number(hour) > 12 || Number(hour) < 1))) return undefined;
	const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
	const total = hours * 60 + Number(minute);
	return total <= MINUTES_IN_DAY ? total : undefined;
}

/** One stretch of a day, in minutes from its midnight. If it closes before it opens, it runs past midnight. */
export function rangeOf(text: string): WeeklyRange | undefined {
	const parts = text.split(/\s*(?:[-–—]|\bto\b)\s*/);
	const [opens, closes] = parts.map(minuteOf);
	if (parts.length !== 2 || opens === undefined || closes === undefined) return undefined;
	if (opens === closes || opens === MINUTES_IN_DAY) return undefined;
	// "9-5" and "1-5" are far more likely to mean the afternoon than five in the morning.
	if (closes < opens && opens <= 12 * 60 && !/^0|m$/i.test(parts[1]?.trim() ?? "")) return undefined;
	if (/^[1-6]$/.test(parts[0]?.trim() ?? "")) return undefined;
	return [opens, closes < opens ? closes + MINUTES_IN_DAY : closes];
}

/** The days that "2031-12-24" or "2031-12-24 to 2032-01-02" stands for, or none if it is neither. */
function datesOf(text: string): string[] {
	const [, from = "", to = from] = /^(\S{10})(?:\s*(?:to|[-–—]|\.\.)\s*(\S{10}))?$/.exec(text) ?? [];
	if (![from, to].every((date) => z.iso.date().safeParse(date).success)) return [];
	const first = Temporal.PlainDate.from(from);
	const length = Math.min(first.until(to).days + 1, MOST_DATES + 1);
	return Array.from({ length }, (_, days) => first.add({ days }).toString());
}

/** A list of dates and stretches of dates, as single days in order. `label` starts the error messages. */
export function dateList(label: string): z.ZodType<string[]> {
	return lines(label, 15_000).transform((text, context) => {
		const dates = new Set<string>();
		for (const part of text.split(/[,;\n]/).map((one) => one.trim())) {
			const days = datesOf(part);
			for (const day of days) dates.add(day);
			if (part !== "" && days.length === 0)
				context.addIssue(`Write “${part}” like 2031-12-24, or 2031-12-24 to 2032-01-02`);
			if (dates.size > MOST_DATES) {
				context.addIssue(`${label} can be up to ${MOST_DATES} days`);
				break;
			}
		}
		return [...dates].sort();
	});
}
