import type { Snapshot } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Instant, NO_END, type Period } from "../../time/clock.js";
import { LocalTime } from "../../time/words.js";

/** Refuses a period that is the wrong way round, or over. */
export function checkPeriod({ start, end }: Period, now: Instant): void {
	const field = "endDate";
	if (end <= start) throw new CarrelError("invalid-input", "The end must be after the start", { field });
	if (end <= now) throw new CarrelError("in-the-past", "The end has passed. Choose a later one", { field });
}

/** A period as the audit records it. */
export function periodInUtc({ start, end }: Period): Snapshot {
	const utc = new LocalTime("UTC", start);
	return { Start: `${utc.stamp(start)} UTC`, End: end === NO_END ? "" : `${utc.stamp(end)} UTC` };
}
