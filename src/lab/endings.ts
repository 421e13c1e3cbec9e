import { and, eq, gt, isNull, lte, or, type SQL, sql } from "drizzle-orm";
import { prepared, write } from "../db/connection.js";
import { computers, type Ending, type Reservation, reservations, seats } from "../db/schema/index.js";
import type { Instant } from "../time/clock.js";
import type { LabCore } from "./core.js";

/** Whether a reservation is over. One whose time is up is, even before the reconciler has recorded that. */
export function isOver({ endedAt, end, connectBy }: Reservation, now: Instant): boolean {
	return endedAt !== null || end <= now || (connectBy !== null && connectBy <= now);
}

/** The reservations that meet a condition, are not ended and have yet to start, in the order they were made. */
export function futureReservations({ db, clock }: LabCore, condition: SQL): Reservation[] {
	const future = and(isNull(reservations.endedAt), gt(reservations.start, clock.now()));
	return db.select().from(reservations).where(and(future, condition)).orderBy(reservations.id).all();
}

/** Ends a reservation: its password dies at once, and its seat is marked to be wiped. */
export function endReservation({ db, clock, changed }: LabCore, reservation: Reservation, ending: Ending): void {
	const endedAt = Math.min(clock.now(), reservation.end);
	db.update(reservations).set({ ending, endedAt, password: null }).where(eq(reservations.id, reservation.id)).run();
	db.update(seats).set({ phase: "stopping" }).where(eq(seats.reservationId, reservation.id)).run();
	if (reservation.readyAt !== null && ending !== "unclaimed") {
		db.update(computers).set({ vacatedAt: endedAt }).where(eq(computers.id, reservation.computerId)).run();
	}
	changed();
}

const now = sql.placeholder("now");

const overdue = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				lte(reservations.start, now),
				or(lte(reservations.end, now), lte(reservations.connectBy, now)),
			),
		),
);

/** Ends the reservations whose time is up, or that nobody connected to in time. With none, it takes no lock. */
export function endOverdue(core: LabCore): void {
	const find = (): Reservation[] => overdue(core.db).all({ now: core.clock.now() });
	if (find().length === 0) return;
	write(core.db, () => {
		for (const reservation of find()) {
			const unclaimed = reservation.connectBy !== null && reservation.connectBy < reservation.end;
			endReservation(core, reservation, reservation.readyAt === null ? "failed" : unclaimed ? "unclaimed" : "finished");
		}
	});
}
