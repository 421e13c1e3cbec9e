import { and, eq, gt, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { type Reservation, reservations, type User } from "../db/schema/index.js";
import type { LabCore } from "./core.js";

const lapsedOf = (user: User): SQL | undefined =>
	and(
		eq(reservations.userId, user.id),
		isNull(reservations.leadId),
		inArray(reservations.ending, ["failed", "unclaimed", "idle"]),
	);

/** A user's reservations that failed or timed out, and would otherwise still be running. */
export function lapsesOf({ db, clock }: LabCore, user: User): Reservation[] {
	const early = and(lapsedOf(user), gt(reservations.end, clock.now()));
	return db.select().from(reservations).where(early).orderBy(reservations.start).all();
}

/** Gives up the rest of such a reservation's time, which takes it off that list. */
export function dismissLapse({ db }: LabCore, user: User, id: number): void {
	db.update(reservations)
		.set({ end: sql`max(start + 1, ended_at)` })
		.where(and(lapsedOf(user), eq(reservations.id, id)))
		.run();
}
