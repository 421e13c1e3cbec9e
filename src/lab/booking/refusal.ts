import { CarrelError } from "../../errors/carrel-error.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import type { Instant } from "../../time/clock.js";

/** When, and for how long. */
export interface Timing {
	start: Instant | "now";
	minutes: number;
}

/** A booking that cannot be made, with the nearest that can. */
export class Refusal extends CarrelError {
	/** What was asked for, if the waitlist could get it. */
	waitFor: Timing | undefined;

	constructor(
		code: ErrorCode,
		detail?: string,
		/** For an extension, `minutes` is the time to add. */
		readonly alternatives: Timing[] = [],
		/** For an extension that the next booking stands in the way of: the minutes that would still fit. */
		readonly room?: number,
	) {
		super(code, detail);
	}
}
