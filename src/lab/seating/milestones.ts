import { and, eq, isNull, ne, type SQL, sql } from "drizzle-orm";
import { prepared } from "../../db/connection.js";
import { computers, reservations, seats } from "../../db/schema/index.js";
import { tell } from "../../notify/outbox.js";
import { MINUTE } from "../../time/clock.js";
import type { LabCore } from "../core.js";

const given = (name: string): SQL => sql`${sql.placeholder(name)}`;
const named = eq(seats.name, given("name"));

// A seat that is being stopped stays so, but its back end still needs the state in order to stop it.
const starting = prepared((db) =>
	db
		.update(seats)
		.set({
			state: given("state"),
			phase: sql`iif(phase = 'stopping', phase, 'running')`,
			task: sql`iif(phase <> 'stopping' and reservation_id is not null, 'admit', task)`,
		})
		.where(named),
);

const admitting = prepared((db) =>
	db
		.update(seats)
		.set({ task: null, account: given("account") })
		.where(and(named, ne(seats.phase, "stopping")))
		.returning({ reservationId: seats.reservationId, computerId: seats.computerId }),
);

const readying = prepared((db) =>
	db
		.update(reservations)
		.set({
			readyAt: given("now"),
			firstReadyAt: sql`coalesce(first_ready_at, ${given("now")})`,
			connectBy: sql`iif(unattended, null, ${given("connectBy")})`,
		})
		.where(and(eq(reservations.id, given("id")), isNull(reservations.readyAt)))
		.returning({ id: reservations.id, userId: reservations.userId, leadId: reservations.leadId }),
);

const forgiving = prepared((db) =>
	db
		.update(computers)
		.set({ recentFailures: 0 })
		.where(and(eq(computers.id, given("id")), sql`recent_failures > 0`)),
);

const stopping = prepared((db) => db.delete(seats).where(named));

/** Records that a seat runs, with what its back end needs to find it again. */
export function recordStart({ db }: LabCore, name: string, state: unknown): void {
	starting(db).run({ name, state: JSON.stringify(state) ?? null });
}

/** Records that a seat is ready for its user, who from now on has a while to connect. */
export function recordAdmission(core: LabCore, name: string, account: string | null): void {
	const { db, clock, settings } = core;
	const seat = admitting(db).get({ name, account });
	if (!seat) return;
	const now = clock.now();
	const connectBy = now + settings.reservations.connect_within_minutes * MINUTE;
	const ready = readying(db).get({ id: seat.reservationId, now, connectBy });
	if (ready?.leadId === null) tell(core, [ready.userId], { kind: "ready", reservationId: ready.id });
	forgiving(db).run({ id: seat.computerId });
}

/** Records that nothing is left of a seat, which frees its computer. */
export function recordStop({ db }: LabCore, name: string): void {
	stopping(db).run({ name });
}
