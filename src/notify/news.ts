import type { MailTopic } from "../db/schema/index.js";
import type { Instant, Period } from "../time/clock.js";

/** Something that a user may want to be told. */
export type News =
	| { kind: "ready"; reservationId: number }
	| { kind: "ending soon"; reservationId: number; end: Instant }
	| { kind: "from waitlist"; reservationId: number }
	/** Staff or the lab gave it other times. */
	| { kind: "reservation moved"; reservationId: number; reason?: string }
	/** Staff or the lab ended it. */
	| { kind: "reservation cancelled"; reservationId: number; reason?: string }
	| { kind: "block decided"; blockId: number; approved: boolean; reason: string }
	| { kind: "block moved"; blockId: number }
	/** With a period, only that one of its times. */
	| { kind: "block cancelled"; blockId: number; only?: Period; reason?: string }
	| { kind: "invitation"; invitationId: string }
	| { kind: "password reset"; resetId: string };

/** The topic under which a user can switch each kind off. Mail about their account always goes. */
export const TOPIC_OF: Record<News["kind"], MailTopic | null> = {
	ready: "ready",
	"ending soon": "ending",
	"from waitlist": "waitlist",
	"reservation moved": "reservations",
	"reservation cancelled": "reservations",
	"block decided": "decisions",
	"block moved": "classes",
	"block cancelled": "classes",
	invitation: null,
	"password reset": null,
};
