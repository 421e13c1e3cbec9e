import { and, eq, isNull, lte, sql } from "drizzle-orm";
import { readableSecret } from "../../auth/random-text.js";
import { prepared, write } from "../../db/connection.js";
import { type Reservation, reservations, seatFailures, seats } from "../../db/schema/index.js";
import { MINUTE, SECOND } from "../../time/clock.js";
import { inService } from "../booking/eligibility.js";
import { moveElsewhere } from "../booking/reseating.js";
import type { LabCore } from "../core.js";
import { endReservation, retireSeats } from "../endings.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { designFor, enqueue, matches, seatOn } from "./plans.js";

/** The pause before a computer that failed is tried again, when there is no other. */
const SAME_COMPUTER_PAUSE = 5 * SECOND;
/** How long a reservation waits for a spare of the wrong kind to leave its computer, before it looks for another. */
const SPARE_WAIT = MINUTE;
/** How long a reservation waits for a computer that is out of service or not yet wiped. */
const LONGEST_WAIT = 10 * MINUTE;

const unseated = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				isNull(reservations.readyAt),
				lte(reservations.start, sql.placeholder("now")),
				sql`not exists (select 1 from seats where reservation_id = reservations.id and phase <> 'stopping')`,
			),
		)
		.orderBy(reservations.start, reservations.id),
);

const id = sql.placeholder("id");
const failuresOf = prepared((db) => db.select().from(seatFailures).where(eq(seatFailures.reservationId, id)));
const givingPassword = prepared((db) =>
	db
		.update(reservations)
		.set({ password: sql`${sql.placeholder("password")}` })
		.where(eq(reservations.id, id)),
);

/** Gives a seat to each reservation whose time has come: on its own computer if that is fit, else on another. */
export function seatDueReservations(core: LabCore): void {
	const due = (): Reservation[] => unseated(core.db).all({ now: core.clock.now() });
	if (due().length > 0) write(core.db, () => due().map((reservation) => seat(core, reservation)));
}

function seat(core: LabCore, reservation: Reservation): void {
	const { db, clock } = core;
	const failures = failuresOf(db).all({ id: reservation.id });
	const failedOn = failures.filter(({ kind }) => kind === "start" || kind === "lost").map((one) => one.computerId);
	const waited = clock.now() - (reservation.unseatedAt ?? reservation.start);
	const failedHere = failedOn.includes(reservation.computerId);

	const here = failedHere ? "unfit" : takeComputer(core, reservation);
	if (here === "seated" || (here === "clearing" && waited < SPARE_WAIT)) return;
	if (moveElsewhere(core, reservation, failedOn)) {
		db.update(reservations).set({ unseatedAt: clock.now() }).where(eq(reservations.id, reservation.id)).run();
		takeComputer(core, db.select().from(reservations).where(eq(reservations.id, reservation.id)).get() as Reservation);
	} else if (failedHere && waited >= SAME_COMPUTER_PAUSE && takeComputer(core, reservation) === "seated") {
		return;
	} else if (waited >= LONGEST_WAIT) {
		endReservation(core, reservation, "failed");
	}
}

/** Seats a reservation on its computer: in the spare that is there, if that is the right one, or in a new seat. */
function takeComputer(core: LabCore, reservation: Reservation): "seated" | "clearing" | "unfit" {
	const { db, sealer } = core;
	const { id: reservationId, computerId } = reservation;
	const spare = seatOn(db, computerId);
	if (spare?.reservationId || !inService(rulebookOf(db).computers.get(computerId) as Machine)) return "unfit";

	const design = designFor(core, reservation);
	// A spare that is still in the queue is no head start, and would be ahead of those who came earlier.
	if (spare && (spare.phase === "starting" || spare.phase === "running") && matches(spare, design)) {
		db.update(seats).set({ reservationId, task: "admit" }).where(eq(seats.id, spare.id)).run();
	} else {
		if (spare) retireSeats(db, eq(seats.id, spare.id));
		if (spare && seatOn(db, computerId)) return "clearing";
		enqueue(db, computerId, design, reservationId);
	}
	givingPassword(db).run({ id: reservationId, password: sealer.seal(readableSecret()) });
	return "seated";
}
