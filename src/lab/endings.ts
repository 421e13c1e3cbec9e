import { and, eq, gt, isNull, ne, type SQL, sql } from "drizzle-orm";
import { among } from "../db/conditions.js";
import { type Db, prepared, write } from "../db/connection.js";
import { computers, type Ending, type Reservation, reservations, type Seat, seats } from "../db/schema/index.js";
import { tell } from "../notify/outbox.js";
import type { Instant } from "../time/clock.js";
import { returnSeat } from "./blocks/class-upkeep.js";
import { allMachinesOf } from "./booking/machines-of.js";
import type { LabCore } from "./core.js";

/** Whether a reservation is over. One whose time is up is, even before the reconciler has recorded that. */
export function isOver({ endedAt, end, connectBy, idleUntil }: Reservation, now: Instant): boolean {
	return endedAt !== null || Math.min(end, connectBy ?? end, idleUntil ?? end) <= now;
}

/** The reservations that meet a condition, are not ended and have yet to start, in the order they were made. */
export function futureReservations({ db, clock }: LabCore, condition: SQL): Reservation[] {
	const future = and(isNull(reservations.endedAt), gt(reservations.start, clock.now()));
	return db.select().from(reservations).where(and(future, condition)).orderBy(reservations.id).all();
}

/** The reservations that hold these seats, and are not ended. */
export function liveReservations({ db }: LabCore, held: Seat[]): Reservation[] {
	const ids = held.flatMap(({ reservationId }) => reservationId ?? []);
	return db
		.select()
		.from(reservations)
		.where(and(isNull(reservations.endedAt), among(reservations.id, ids)))
		.all();
}

/** Marks seats to be wiped. Those still in a queue have nothing to wipe, and go at once. */
export function retireSeats(db: Db, which: SQL): void {
	db.delete(seats)
		.where(and(which, eq(seats.phase, "queued")))
		.run();
	db.update(seats)
		.set({ phase: "stopping" })
		.where(and(which, ne(seats.phase, "stopping")))
		.run();
}

/** Ends a reservation with all its machines: their passwords die at once, and their seats are marked to be wiped. */
export function endReservation(core: LabCore, reservation: Reservation, ending: Ending): void {
	const { db, clock } = core;
	const id = reservation.leadId ?? reservation.id;
	const endedAt = Math.min(clock.now(), reservation.end);
	const ended = db
		.update(reservations)
		.set({ ending, endedAt, password: null })
		.where(allMachinesOf(reservation))
		.returning()
		.all();
	for (const row of ended) {
		retireSeats(db, eq(seats.reservationId, row.id));
		if (row.readyAt !== null && ending !== "unclaimed") {
			db.update(computers).set({ vacatedAt: endedAt }).where(eq(computers.id, row.computerId)).run();
		}
	}
	const lead = ended.find((row) => row.id === id);
	if (lead?.blockTimeId && ending !== "withdrawn") returnSeat(core, lead.blockTimeId);
	if (lead && (ending === "withdrawn" || ending === "failed") && endedAt < lead.end) {
		tell(core, [lead.userId], { kind: "reservation cancelled", reservationId: id });
	}
	core.changed();
}

const now = sql.placeholder("now");

const overdue = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				// As the index reservations_deadline has it.
				sql`min("end", coalesce(connect_by, "end"), coalesce(idle_until, "end")) <= ${now}`,
				isNull(reservations.leadId),
			),
		),
);

/** Ends the reservations whose time is up, or that have gone without a connection. With none, it takes no lock. */
export function endOverdue(core: LabCore): void {
	const find = (): Reservation[] => overdue(core.db).all({ now: core.clock.now() });
	if (find().length === 0) return;
	write(core.db, () => {
		for (const reservation of find()) endReservation(core, reservation, endingOf(reservation));
	});
}

function endingOf({ readyAt, connectBy, idleUntil, end }: Reservation): Ending {
	if (readyAt === null) return "failed";
	if ((connectBy ?? end) < end) return "unclaimed";
	return (idleUntil ?? end) < end ? "idle" : "finished";
}
