import { type Instant, MINUTE, NO_END, SECOND } from "../../../time/clock.js";
import { startOfDay } from "../../../time/zones.js";
import type { Call } from "../method.js";
import { numberOf, type Value } from "../values.js";

export const QUARTER = 15 * MINUTE;

/** The start of the quarter hour that an instant lies in. */
export const roundedDown = (instant: Instant): Instant => Math.floor(instant / QUARTER) * QUARTER;

/** The first full quarter hour from an instant on. */
export const roundedUp = (instant: Instant): Instant => Math.ceil(instant / QUARTER) * QUARTER;

/** The latest time that VCL knows. As an end, it stands for none. */
export function endOfTime({ settings }: Call): Instant {
	return startOfDay("2038-01-01", settings.site.time_zone);
}

/** An argument in Unix seconds as an instant, if it is a number. */
export function instantOf(value: Value): Instant | undefined {
	const seconds = numberOf(value);
	return seconds === undefined ? undefined : seconds * SECOND;
}

/** An instant in Unix seconds. */
export function secondsOf(call: Call, instant: Instant): number {
	return Math.floor((instant >= NO_END ? endOfTime(call) : instant) / SECOND);
}
