import { and, eq, isNull, or } from "drizzle-orm";
import { among } from "../../db/conditions.js";
import { type BlockTime, blockSeats, type Reservation, reservations } from "../../db/schema/index.js";
import { tell } from "../../notify/outbox.js";
import type { LabCore } from "../core.js";
import { endReservation } from "../endings.js";

/** The reservations that have taken a class's seats, and are not ended. */
export function classReservations({ db }: LabCore, timeId: number): Reservation[] {
	const live = and(eq(reservations.blockTimeId, timeId), isNull(reservations.endedAt), isNull(reservations.leadId));
	return db.select().from(reservations).where(live).orderBy(reservations.id).all();
}

/**
 * Frees the computers of a class that moves or goes. Whoever is already at work keeps their seat, as an ordinary
 * reservation. The others are returned: each must go on to {@link followClass} or {@link withdraw}.
 */
export function setAside(core: LabCore, timeId: number): Reservation[] {
	const now = core.clock.now();
	const taken = classReservations(core, timeId);
	const waiting = taken.filter(({ start }) => start > now);
	const working = taken.filter(({ start }) => start <= now).map(({ id }) => id);
	core.db
		.update(reservations)
		.set({ blockTimeId: null })
		.where(or(among(reservations.id, working), among(reservations.leadId, working)))
		.run();
	for (const reservation of waiting) endReservation(core, reservation, "withdrawn");
	return waiting;
}

/** Gives reservations that were set aside a seat each in their class's new time. Returns those that got none. */
export function followClass(core: LabCore, waiting: Reservation[], { id, start, end }: BlockTime): Reservation[] {
	const { db } = core;
	const ofTime = eq(blockSeats.blockTimeId, id);
	return waiting.filter((reservation) => {
		const seat = db.select().from(blockSeats).where(ofTime).get();
		const hasParts = db.select().from(reservations).where(eq(reservations.leadId, reservation.id)).get();
		if (!seat || hasParts) return true;
		const { computerId } = seat;
		db.delete(blockSeats)
			.where(and(ofTime, eq(blockSeats.computerId, computerId)))
			.run();
		db.update(reservations)
			.set({ computerId, start, end, ending: null, endedAt: null })
			.where(eq(reservations.id, reservation.id))
			.run();
		tell(core, [reservation.userId], { kind: "reservation moved", reservationId: reservation.id });
		return false;
	});
}

/** Tells those whose reservations were set aside that they are cancelled. */
export function withdraw(core: LabCore, waiting: Reservation[]): void {
	for (const { id, userId } of waiting) tell(core, [userId], { kind: "reservation cancelled", reservationId: id });
}
