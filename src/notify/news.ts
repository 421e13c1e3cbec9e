import type { Period } from "../time/clock.js";

/** Something that a user may want to be told. */
export type News =
	| { kind: "ready"; reservationId: number }
	| { kind: "from waitlist"; reservationId: number }
	/** Staff or the lab gave it other times. */
	| { kind: "reservation moved"; reservationId: number }
	/** Staff or the lab ended it. */
	| { kind: "reservation cancelled"; reservationId: number }
	| { kind: "block decided"; blockId: number; reason: string }
	| { kind: "block moved"; blockId: number }
	/** With a period, only that one of its times. */
	| { kind: "block cancelled"; blockId: number; only?: Period };
