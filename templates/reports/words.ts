import type { Day, DayRange } from "../../src/lab/reports/days.js";
import { DAY, HOUR, MINUTE, SECOND } from "../../src/time/clock.js";

export const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const REASONS: Record<string, string> = {
	full: "Every seat taken",
	closed: "Closed",
	maintenance: "Maintenance",
	"no-computers": "No computer for it",
	"no-right": "No right to it",
	"too-many": "Too many at once",
	"too-long": "Too long",
	"over-quota": "Over the weekly quota",
	"too-far-ahead": "Too far ahead",
	"in-the-past": "In the past",
};

/** Why a request was refused, in a few words. */
export const reasonOf = (code: string): string => REASONS[code] ?? code;

/** "12,345" or "2.5". */
export const number: (value: number) => string = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 1 }).format;

/** "1 seat" or "1,200 seats". */
export const amount = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A time as a number of hours, with a decimal only while that matters. */
export const hours = (time: number): string => number(time < 100 * HOUR ? time / HOUR : Math.round(time / HOUR));

/** "3.5%". */
export const share = (part: number, whole: number): string => `${number(whole > 0 ? (100 * part) / whole : 0)}%`;

/** "4.2 s" or "2 min". */
export function shortTime(time: number | null): string {
	if (time === null) return "–";
	return time < 2 * MINUTE ? `${number(time / SECOND)} s` : `${number(time / MINUTE)} min`;
}

/** "09:00". */
export const clockHour = (hour: number): string => `${String(hour).padStart(2, "0")}:00`;

/** A day as "3", "Mar" and "2031". */
export function partsOf(day: Day): [date: string, month: string, year: string] {
	const date = new Date(day * DAY);
	return [String(date.getUTCDate()), MONTHS[date.getUTCMonth()] ?? "", String(date.getUTCFullYear())];
}

/** "3 Mar 2031", "3 to 9 Mar 2031" or "30 Dec 2030 to 5 Jan 2031". */
export function dates({ first, last }: DayRange): string {
	const [from, to] = [partsOf(first), partsOf(last)];
	const differing = from.slice(0, from.findLastIndex((part, index) => part !== to[index]) + 1);
	return first === last ? to.join(" ") : `${differing.join(" ")} to ${to.join(" ")}`;
}
