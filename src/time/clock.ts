/** Milliseconds since 1970, in UTC. */
export type Instant = number;

/** A stretch of time. It includes its start and not its end. */
export interface Period {
	start: Instant;
	end: Instant;
}

/** The one source of the current time. Tests pass their own. */
export interface Clock {
	now(): Instant;
}

export const systemClock: Clock = { now: () => Date.now() };

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

/** The end of what has none. */
export const NO_END: Instant = Date.UTC(9999, 0, 1);

/** The period that begins at `start` and lasts `minutes`. */
export function periodOf(start: Instant, minutes: number): Period {
	return { start, end: start + minutes * MINUTE };
}

/** How many minutes a period lasts. */
export function minutesIn({ start, end }: Period): number {
	return Math.round((end - start) / MINUTE);
}

/** Whether two periods share any time, or lie less than `gap` milliseconds apart. */
export function overlaps(a: Period, b: Period, gap = 0): boolean {
	return a.start < b.end + gap && b.start < a.end + gap;
}
