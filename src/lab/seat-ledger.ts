import { randomBytes } from "node:crypto";
import { and, eq, isNull, lte, sql } from "drizzle-orm";
import { prepared, write } from "../db/connection.js";
import {
	computers,
	type Host,
	hosts,
	type Reservation,
	reservations,
	seatFailures,
	seats,
	users,
} from "../db/schema/index.js";
import type { Ledger, RecordedSeat } from "../machines/ledger.js";
import { MINUTE, SECOND } from "../time/clock.js";
import { inService } from "./booking/eligibility.js";
import { moveElsewhere } from "./booking/reseating.js";
import type { LabCore } from "./core.js";
import { endOverdue, endReservation } from "./endings.js";
import { type Machine, rulebookOf } from "./rulebook.js";
import { generateSeatPassword } from "./seat-access.js";

const MOST_FAILED_STARTS = 3;
/** The pause before a computer that failed is tried again, when there is no other. */
const SAME_COMPUTER_PAUSE = 5 * SECOND;
/** How long a reservation waits for a computer that is out of service or not yet wiped. */
const LONGEST_WAIT = 10 * MINUTE;

const unseated = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				lte(reservations.start, sql.placeholder("now")),
				sql`not exists (select 1 from seats where reservation_id = reservations.id and phase <> 'stopping')`,
			),
		),
);

const allSeats = prepared((db) =>
	db
		.select({ name: seats.name, phase: seats.phase, state: seats.state, id: seats.computerId, login: users.login })
		.from(seats)
		.innerJoin(reservations, eq(reservations.id, seats.reservationId))
		.innerJoin(users, eq(users.id, reservations.userId)),
);

/** The lab's side of the reconciler: what each turn in a seat's life means for its reservation. */
export class SeatLedger implements Ledger {
	constructor(private readonly core: LabCore) {}

	advance(): void {
		const { db, clock } = this.core;
		endOverdue(this.core);
		const due = (): Reservation[] => unseated(db).all({ now: clock.now() });
		if (due().length > 0) write(db, () => due().map((reservation) => this.#seat(reservation)));
	}

	seats(): RecordedSeat[] {
		const rows = allSeats(this.core.db).all();
		const rules = rulebookOf(this.core.db);
		return rows.map(({ id, ...seat }) => {
			const computer = rules.computers.get(id) as Machine;
			return { ...seat, computer, host: computer.host };
		});
	}

	hosts(): Host[] {
		return [...rulebookOf(this.core.db).hosts.values()];
	}

	started(name: string, state: unknown): void {
		const { db, clock, settings, sealer } = this.core;
		write(db, () => {
			db.update(seats).set({ state }).where(eq(seats.name, name)).run();
			const reservation = this.#turn(name, "running");
			if (!reservation) return;
			const readyAt = clock.now();
			const connectBy = readyAt + settings.reservations.connect_within_minutes * MINUTE;
			const password = sealer.seal(generateSeatPassword());
			db.update(reservations).set({ readyAt, connectBy, password }).where(eq(reservations.id, reservation.id)).run();
			db.update(computers).set({ recentFailures: 0 }).where(eq(computers.id, reservation.computerId)).run();
		});
	}

	failed(name: string, kind: "start" | "lost" | "reload", detail: string): void {
		const { db, clock } = this.core;
		write(db, () => {
			const reservation = this.#turn(name, "stopping");
			if (!reservation) return;
			const { id, computerId } = reservation;
			db.insert(seatFailures).values({ reservationId: id, computerId, kind, detail, at: clock.now() }).run();
			if (kind !== "reload") {
				db.update(computers)
					.set({ recentFailures: sql`recent_failures + 1` })
					.where(eq(computers.id, computerId))
					.run();
			}
			db.update(reservations)
				.set({ readyAt: null, connectBy: null, password: null })
				.where(eq(reservations.id, id))
				.run();
			if (this.#failuresOf(reservation).filter((failure) => failure.kind === "start").length >= MOST_FAILED_STARTS) {
				endReservation(this.core, { ...reservation, readyAt: null }, "failed");
			}
			this.core.changed();
		});
	}

	stopped(name: string): void {
		this.core.db.delete(seats).where(eq(seats.name, name)).run();
	}

	hostChecked(host: Host, problem: string | null): void {
		if (problem !== host.problem) this.core.db.update(hosts).set({ problem }).where(eq(hosts.id, host.id)).run();
	}

	/** Records a seat for a reservation whose time has come: on its own computer if that is fit, else on another. */
	#seat(reservation: Reservation): void {
		const { db, clock } = this.core;
		const failures = this.#failuresOf(reservation);
		const failedOn = failures.filter(({ kind }) => kind !== "reload").map((failure) => failure.computerId);
		const waited = clock.now() - (failures.at(-1)?.at ?? reservation.start);
		const isClear =
			inService(rulebookOf(db).computers.get(reservation.computerId) as Machine) &&
			!db.select().from(seats).where(eq(seats.computerId, reservation.computerId)).get();

		const ready =
			(isClear && !failedOn.includes(reservation.computerId)) ||
			moveElsewhere(this.core, reservation, failedOn) ||
			(isClear && waited >= SAME_COMPUTER_PAUSE);
		if (ready) {
			const computerId = sql`(select computer_id from reservations where id = ${reservation.id})`;
			const name = randomBytes(8).toString("hex");
			db.insert(seats).values({ name, computerId, reservationId: reservation.id, phase: "starting" }).run();
		} else if (waited >= LONGEST_WAIT) {
			endReservation(this.core, reservation, "failed");
		}
	}

	/** Moves a seat to a new phase and gives its reservation, unless the seat is already being stopped. */
	#turn(name: string, phase: "running" | "stopping"): Reservation | undefined {
		const { db } = this.core;
		const seat = db
			.update(seats)
			.set({ phase })
			.where(and(eq(seats.name, name), sql`phase <> 'stopping'`))
			.returning()
			.get();
		return seat && db.select().from(reservations).where(eq(reservations.id, seat.reservationId)).get();
	}

	#failuresOf({ id }: Reservation): (typeof seatFailures.$inferSelect)[] {
		const { db } = this.core;
		return db.select().from(seatFailures).where(eq(seatFailures.reservationId, id)).orderBy(seatFailures.id).all();
	}
}
