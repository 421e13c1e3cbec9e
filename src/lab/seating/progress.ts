import { and, count, eq, isNotNull, lte, sql } from "drizzle-orm";
import { type Db, prepared } from "../../db/connection.js";
import { computers, fetches, type Seat, seats } from "../../db/schema/index.js";
import type { SeatPlan } from "../../machines/provisioner.js";
import { inService } from "../booking/eligibility.js";
import type { Machine } from "../rulebook.js";
import { seatOn } from "./plans.js";

/** What a reservation that has begun is waiting for. A place in the queue counts from 1. */
export type Progress =
	| { step: "computer" | "start" | "admit" | "reboot" | "capture" }
	| { step: "fetch"; percent: number | null }
	| { step: "queue"; place: number };

const hostId = sql.placeholder("hostId");

const fetchOf = prepared((db) =>
	db
		.select()
		.from(fetches)
		.where(and(eq(fetches.hostId, hostId), eq(fetches.source, sql.placeholder("source")))),
);

const placeOf = prepared((db) =>
	db
		.select({ place: count() })
		.from(seats)
		.innerJoin(computers, and(eq(computers.id, seats.computerId), eq(computers.hostId, hostId)))
		.where(and(eq(seats.phase, "queued"), isNotNull(seats.reservationId), lte(seats.id, sql.placeholder("id")))),
);

/** How far a reservation's seat has come. It has none in the moment before the reconciler's next pass. */
export function progressOf(
	db: Db,
	computer: Machine,
	seat: Pick<Seat, "id" | "phase" | "task" | "plan"> | null,
): Progress {
	if (!seat)
		return {
			step: seatOn(db, computer.id)?.phase === "stopping" || !inService(computer) ? "computer" : "start",
		};
	if (seat.phase !== "queued") return { step: (seat.phase === "running" && seat.task) || "start" };
	const { source } = seat.plan as SeatPlan;
	const fetch = source ? fetchOf(db).get({ hostId: computer.hostId, source }) : undefined;
	if (source && fetch?.state !== "done") return { step: "fetch", percent: fetch?.percent ?? null };
	return { step: "queue", place: placeOf(db).get({ hostId: computer.hostId, id: seat.id })?.place ?? 1 };
}
