import { eq, gt, sql } from "drizzle-orm";
import { type Db, perDatabase, prepared, read } from "../../db/connection.js";
import { computerChanges, computers, type Hold, holds, type Seat, seats, site } from "../../db/schema/index.js";
import type { Instant } from "../../time/clock.js";

/** All that one computer is taken for, its recent past, and the seat that is on it, if any. */
export interface Bookings {
	holds: Hold[];
	vacatedAt: Instant;
	recentFailures: number;
	reservationId: number | null;
	revisionId: number | null;
	phase: Seat["phase"] | null;
}

const listed = sql`(select value from json_each(${sql.placeholder("ids")}))`;

const holdsOn = prepared((db) => db.select().from(holds).where(sql`${holds.computerId} in ${listed}`));

const usesOf = prepared((db) =>
	db
		.select({
			id: computers.id,
			vacatedAt: computers.vacatedAt,
			recentFailures: computers.recentFailures,
			reservationId: seats.reservationId,
			revisionId: seats.revisionId,
			phase: seats.phase,
		})
		.from(computers)
		.leftJoin(seats, eq(seats.computerId, computers.id))
		.where(sql`${computers.id} in ${listed}`),
);

const changedSince = prepared((db) =>
	db
		.select()
		.from(computerChanges)
		.where(gt(computerChanges.id, sql.placeholder("id")))
		.orderBy(computerChanges.id),
);

const versions = prepared((db) =>
	db.select({ both: sql<string>`${site.rulesVersion} || ${site.holdsVersion}` }).from(site),
);

/** What has been read so far. It holds only what is committed, as of the change `upTo`. */
const memoryOf = perDatabase(() => ({ upTo: 0, known: new Map<number, Bookings>() }));

/** Changes whenever it may have changed which computers are free. A value from a write that was undone never comes back. */
export function bookingsVersion(db: Db): string | undefined {
	return versions(db).get()?.both;
}

/** Forgets the computers that have changed. Within a write it does nothing, as those changes may yet be undone. */
export function forgetChanged(db: Db): void {
	if (db.$client.inTransaction) return;
	const memory = memoryOf(db);
	for (const { id, computerId } of changedSince(db).all({ id: memory.upTo })) {
		memory.known.delete(computerId);
		memory.upTo = id;
	}
}

/** The bookings of some computers, as the database has them now. Only those that have changed are read again. */
export function bookingsOf(db: Db, ids: number[]): Bookings[] {
	forgetChanged(db);
	return read(db, () => {
		const { upTo, known } = memoryOf(db);
		const changed = new Set(
			changedSince(db)
				.all({ id: upTo })
				.map(({ computerId }) => computerId),
		);
		const fresh = fetchBookings(
			db,
			ids.filter((id) => changed.has(id) || !known.has(id)),
		);
		for (const [id, bookings] of fresh) if (!changed.has(id)) known.set(id, bookings);
		return ids.map((id) => (fresh.get(id) ?? known.get(id)) as Bookings);
	});
}

function fetchBookings(db: Db, wanted: number[]): Map<number, Bookings> {
	if (wanted.length === 0) return new Map();
	const ids = JSON.stringify(wanted);
	const found = new Map(
		usesOf(db)
			.all({ ids })
			.map((use) => [use.id, Object.assign(use, { holds: [] as Hold[] })]),
	);
	for (const hold of holdsOn(db).all({ ids })) found.get(hold.computerId)?.holds.push(hold);
	return found;
}
