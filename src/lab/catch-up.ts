import { write } from "../db/connection.js";
import { releaseUnclaimed } from "./blocks/class-upkeep.js";
import type { LabCore } from "./core.js";
import { endOverdue } from "./endings.js";
import { serveWaitlist } from "./waitlist/serving.js";

/** Frees the seats whose time is up, and gives what is free to those who wait. With nothing due, it takes no lock. */
export function catchUp(core: LabCore): void {
	endOverdue(core);
	releaseUnclaimed(core);
	serveWaitlist(core);
}

/** Makes a change to bookings, all or nothing. Those who wait come before it. */
export function changeBookings<Result>(core: LabCore, work: () => Result): Result {
	return write(core.db, () => {
		catchUp(core);
		const result = work();
		core.changed();
		return result;
	});
}
