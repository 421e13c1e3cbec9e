import { Temporal } from "temporal-polyfill";
import type { Instant } from "./clock.js";

/** A reading of a wall clock, as date and time inputs hold it: `2031-03-09` and `14:30`. */
export interface WallTime {
	date: string;
	time: string;
}

/** Whether `name` is a named time zone, such as `Europe/Berlin`. */
export function isTimeZone(name: string): boolean {
	try {
		return /^[a-z]/i.test(new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone);
	} catch {
		return false;
	}
}

/** This machine's time zone, or UTC if it has none with a name. */
export function machineTimeZone(): string {
	const name = new Intl.DateTimeFormat().resolvedOptions().timeZone;
	return name && isTimeZone(name) ? name : "UTC";
}

/** `Intl` accepts these cities' present names, but lists their old ones. */
const RENAMED: Record<string, string> = {
	Asmera: "Asmara",
	Calcutta: "Kolkata",
	Faeroe: "Faroe",
	Godthab: "Nuuk",
	Katmandu: "Kathmandu",
	Kiev: "Kyiv",
	Rangoon: "Yangon",
	Saigon: "Ho_Chi_Minh",
};

/** Every zone that a user can choose. */
export function timeZoneNames(): string[] {
	const listed = Intl.supportedValuesOf("timeZone").map((zone) =>
		zone.replace(/[^/]+$/, (city) => RENAMED[city] ?? city),
	);
	return [...new Set(["UTC", ...listed])].sort();
}

/** What a wall clock in `zone` reads at an instant. */
export function wallTimeAt(instant: Instant, zone: string): WallTime {
	const local = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(zone);
	return { date: local.toPlainDate().toString(), time: local.toPlainTime().toString({ smallestUnit: "minute" }) };
}

/** The instants at which a wall clock in `zone` has this reading: none if the clocks skip it, two if they go back. */
export function instantsAt({ date, time }: WallTime, zone: string): Instant[] {
	const wall = Temporal.PlainDateTime.from(`${date}T${time}`);
	const instants = (["earlier", "later"] as const)
		.map((disambiguation) => wall.toZonedDateTime(zone, { disambiguation }))
		.filter((candidate) => candidate.toPlainDateTime().equals(wall))
		.map((candidate) => candidate.epochMilliseconds);
	return [...new Set(instants)];
}

/** When a date begins in a zone, or the one `daysLater`. */
export function startOfDay(date: string, zone: string, daysLater = 0): Instant {
	return Temporal.PlainDate.from(date).add({ days: daysLater }).toZonedDateTime(zone).epochMilliseconds;
}

/** The date that is `days` after another. */
export function addDays(date: string, days: number): string {
	return Temporal.PlainDate.from(date).add({ days }).toString();
}
