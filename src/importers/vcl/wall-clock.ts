import { Temporal } from "temporal-polyfill";
import { remembered } from "../../collections.js";
import { DAY, type Instant } from "../../time/clock.js";

/**
 * Gives a reader of the times that a server in `zone` wrote down, as `2031-03-09 14:30:00`. One that is unset or
 * impossible is null. Of two readings when the clocks go back it takes the first, as PHP does.
 */
export function wallClock(zone: string): (text: string) => Instant | null {
	const exactOffset = (reading: number): number => {
		const wall = Temporal.Instant.fromEpochMilliseconds(reading).toZonedDateTimeISO("UTC").toPlainDateTime();
		return reading - wall.toZonedDateTime(zone).epochMilliseconds;
	};
	// History has millions of times, and on all but two days a year one offset holds throughout.
	const atMidnight = new Map<number, number>();
	const offsetOn = (day: number): number => remembered(atMidnight, day, () => exactOffset(day * DAY));

	return (text) => {
		const reading = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/.test(text)
			? Date.parse(`${text.replace(" ", "T")}Z`)
			: Number.NaN;
		// VCL also writes the start of 1970, in its own zone, for a time that is unset.
		if (!(reading > DAY)) return null;
		const day = Math.floor(reading / DAY);
		return reading - (offsetOn(day) === offsetOn(day + 1) ? offsetOn(day) : exactOffset(reading));
	};
}
