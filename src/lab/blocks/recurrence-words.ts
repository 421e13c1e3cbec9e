import type { ClockRange, Recurrence } from "../../db/schema/index.js";
import { dateInWords } from "../../time/words.js";
import { DAYS } from "../booking/weekly-hours.js";

/** The weeks of a month, from the first. */
export const WEEKS = ["first", "second", "third", "fourth", "fifth"];

const list = new Intl.ListFormat("en-GB");

/** "09:00-11:00", as it is typed. */
export function rangeInWords({ from, to }: ClockRange): string {
	return `${from}-${to}`;
}

/** "Every Monday and Thursday, 09:00-11:00, from 3 Mar 2031 to 30 Jun 2031". */
export function recurrenceInWords(recurrence: Recurrence): string {
	if (recurrence.repeats === "list") {
		return recurrence.dates.map((range) => `${dateInWords(range.date)}, ${rangeInWords(range)}`).join("; ");
	}
	const times = list.format(recurrence.times.map(rangeInWords));
	return `${daysInWords(recurrence)}, ${times}, from ${dateInWords(recurrence.first)} to ${dateInWords(recurrence.last)}`;
}

/** "Once", "On 5 listed dates", "Every Monday" or "The fifth Tuesday of each month". */
export function daysInWords(recurrence: Recurrence): string {
	const nameOf = (weekday: number): string => DAYS[weekday - 1]?.name ?? "";
	if (recurrence.repeats === "list") {
		const { size } = new Set(recurrence.dates.map(({ date }) => date));
		return size === 1 ? "Once" : `On ${size} listed dates`;
	}
	if (recurrence.repeats === "weekly") return `Every ${list.format(recurrence.weekdays.toSorted().map(nameOf))}`;
	if ("day" in recurrence) return `Day ${recurrence.day} of each month`;
	return `The ${WEEKS[recurrence.week - 1]} ${nameOf(recurrence.weekday)} of each month`;
}
