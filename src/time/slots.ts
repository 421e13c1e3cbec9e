import { DAY, type Instant, MINUTE } from "./clock.js";
import { instantsAt, startOfDay } from "./zones.js";

/** A moment at which a day's wall clock shows a round time. */
export interface Slot {
	/** As `09:30`. */
	time: string;
	/** Whether the clocks have gone back, and show this time for the second time. */
	again: boolean;
	start: Instant;
}

/** "09:30", for 570 minutes after midnight. */
export function clockReading(minute: number): string {
	return [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** A day's round times, `step` minutes apart, in order. When the clocks change, some are missing or come twice. */
export function slotsOf(date: string, zone: string, step: number): Slot[] {
	const midnight = startOfDay(date, zone);
	// Asking the zone about each time costs more than all the rest of a timetable.
	const isOrdinary = startOfDay(date, zone, 1) - midnight === DAY;
	return Array.from({ length: DAY / MINUTE / step }, (_, index) => index * step)
		.flatMap((minute) => {
			const time = clockReading(minute);
			const starts = isOrdinary ? [midnight + minute * MINUTE] : instantsAt({ date, time }, zone);
			return starts.map((start, index) => ({ time, again: index > 0, start }));
		})
		.sort((a, b) => a.start - b.start);
}
