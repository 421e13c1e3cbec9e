import { remembered } from "../../collections.js";
import type { Instant, Period } from "../../time/clock.js";
import { startOfDay, wallTimeAt } from "../../time/zones.js";

const known = new Map<string, Period[]>();

/** The week, from Monday to Sunday in a zone, that an instant lies in. */
export function calendarWeekAt(instant: Instant, zone: string): Period {
	const weeks = remembered(known, zone, () => []);
	const found = weeks.find(({ start, end }) => start <= instant && instant < end);
	if (found) return found;
	const { date } = wallTimeAt(instant, zone);
	const sinceMonday = (new Date(date).getUTCDay() + 6) % 7;
	const week = { start: startOfDay(date, zone, -sinceMonday), end: startOfDay(date, zone, 7 - sinceMonday) };
	weeks.unshift(week);
	weeks.splice(16);
	return week;
}
