import { eq } from "drizzle-orm";
import { type Reservation, reservations, type User, userGroups, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { type Instant, MINUTE, NO_END } from "../time/clock.js";
import { Booking } from "./booking/booking.js";
import { mayRunServers } from "./booking/limits.js";
import { allMachinesOf } from "./booking/machines-of.js";
import { Refusal, type Timing } from "./booking/refusal.js";
import type { RefusalLog } from "./booking/refusal-log.js";
import { changeBookings } from "./catch-up.js";
import type { LabCore } from "./core.js";
import { endReservation, isOver } from "./endings.js";
import { Rights } from "./privileges/rights.js";
import { roleIn } from "./reservation-roles.js";
import { type Agenda, agendaOf, type ReservationSummary } from "./reservation-summary.js";
import { type Machine, rulebookOf } from "./rulebook.js";
import { failSeat } from "./seating/failures.js";
import { setTask } from "./seating/plans.js";
import { stopWaitingFor } from "./waitlist/waitlist.js";

/** A server's name, and those with whom it is shared. */
export type ServerDetails = Pick<Reservation, "name" | "adminGroupId" | "loginGroupId">;

/** What is asked for. By default that is now, for the usual length. A server of `Infinity` minutes has no end. */
export interface Order extends Partial<Timing> {
	/** Whether the length comes from an end that was named. Some may name any. */
	namesEnd?: boolean;
	/** Whether it should last with nobody connected. Without that permission, this is ignored. */
	unattended?: boolean;
	server?: ServerDetails | undefined;
}

/** What a user can do with their reservations. Each verb checks their rights, and is all or nothing. */
export class Reservations {
	constructor(
		private readonly core: LabCore,
		private readonly refusals: RefusalLog,
	) {}

	/** Their current and coming reservations, servers shared with them, and those that lately ended without their say. */
	agenda(user: User, rights?: Rights): Agenda {
		return agendaOf(this.core, user, rights);
	}

	/** One of those that is not over, or one of its further machines. */
	get(user: User, id: number): ReservationSummary {
		const summary = this.find(user, id);
		if (!summary) throw new CarrelError("reservation-over");
		return summary;
	}

	find(user: User, id: number): ReservationSummary | undefined {
		const machines = this.agenda(user).live.flatMap((reservation) => [reservation, ...reservation.parts]);
		return machines.find((reservation) => reservation.id === id);
	}

	/** Books an image. Throws a {@link Refusal} if that does not fit. */
	reserve(user: User, imageId: number, order: Order = {}): Reservation {
		try {
			return changeBookings(this.core, () => this.#book(user, imageId, order));
		} catch (error) {
			if (error instanceof Refusal) this.refusals.note(user.id, imageId, error);
			throw error;
		}
	}

	/** Gives a reservation that has not started another time or length. If that is refused, it keeps the old. */
	reschedule(user: User, id: number, timing: Timing & Pick<Order, "namesEnd">): Reservation {
		return this.#alter(user, id, (reservation) => {
			if (reservation.start <= this.core.clock.now()) throw new CarrelError("already-started");
			this.#bookingOf(reservation, timing.namesEnd).move(reservation, timing);
		});
	}

	/** Adds time to a reservation that has started. */
	extend(user: User, id: number, minutes: number): Reservation {
		return this.#alter(user, id, (reservation) => {
			if (reservation.start > this.core.clock.now()) {
				throw new CarrelError("not-ready", "This reservation has not started. You can change its length instead.");
			}
			if (reservation.end === NO_END) throw new Refusal("too-long", "It has no end.");
			this.#bookingOf(reservation).prolong(reservation, minutes);
		});
	}

	/** Gives a reservation an earlier or a later end. A server's can be `NO_END`. */
	setEnd(user: User, id: number, end: Instant): Reservation {
		const { db, clock } = this.core;
		return this.#alter(user, id, (reservation) => {
			if (end <= Math.max(reservation.start, clock.now())) {
				throw new Refusal("in-the-past", "Choose an end that lies after both its start and the present.");
			}
			if (end >= NO_END && reservation.purpose !== "server") throw new Refusal("too-long", "Only a server has no end.");
			if (end > reservation.end) {
				this.#bookingOf(reservation, true).prolong(reservation, (Math.min(end, NO_END) - reservation.end) / MINUTE);
			} else {
				db.update(reservations).set({ end }).where(allMachinesOf(reservation)).run();
			}
		});
	}

	/** Renames a server, and changes whom it is shared with. Whoever is left out is disconnected. */
	share(user: User, id: number, { name, adminGroupId, loginGroupId }: ServerDetails): Reservation {
		return this.#alter(user, id, (reservation) => {
			if (reservation.purpose !== "server") throw new CarrelError("forbidden", "Only a server can be shared.");
			this.#checkGroups({ name, adminGroupId, loginGroupId });
			this.core.db
				.update(reservations)
				.set({ name, adminGroupId, loginGroupId })
				.where(allMachinesOf(reservation))
				.run();
		});
	}

	/** Ends a reservation, or cancels one that has not started, and says which it was. */
	end(user: User, id: number): "released" | "cancelled" {
		return changeBookings(this.core, () => {
			const reservation = this.#managed(user, id);
			const ending = reservation.start > this.core.clock.now() ? "cancelled" : "released";
			endReservation(this.core, reservation, ending);
			return ending;
		});
	}

	/** Ends all the programs in their seat, and restarts it if it has a kernel of its own. Its files stay. */
	reboot(user: User, id: number): void {
		changeBookings(this.core, () => setTask(this.core.db, this.#built(user, id), { task: "reboot" }));
	}

	/** Has their seat wiped, and gives them a clean one. A home that is kept comes along. */
	reinstall(user: User, id: number): void {
		changeBookings(this.core, () => {
			const { name } = setTask(this.core.db, this.#built(user, id), { task: null });
			failSeat(this.core, name, { kind: "reinstall", detail: "", blamed: false });
		});
	}

	#book(user: User, imageId: number, { server, namesEnd = false, ...order }: Order): Reservation {
		const { core } = this;
		const booking = new Booking(core, user, imageId, { isServer: server !== undefined, namesEnd });
		const { rights } = booking;
		if (server && !mayRunServers(user, rights)) throw new Refusal("no-right", "You may not reserve servers.");
		if (server) this.#checkGroups(server);
		const { start = "now", minutes = booking.usualMinutes } = order;
		if (minutes === Infinity && !server) throw new Refusal("too-long", "Only a server has no end.");
		const unattended = order.unattended && rights.groups.some((group) => group.permissions.includes("stayUnattended"));
		const particulars = server ? { ...server, purpose: "server" as const } : { unattended: unattended === true };
		const reservation = booking.book({ start, minutes }, particulars);
		stopWaitingFor(core, reservation);
		return reservation;
	}

	#checkGroups({ adminGroupId, loginGroupId }: ServerDetails): void {
		for (const id of [adminGroupId, loginGroupId].filter((one) => one !== null)) {
			if (this.core.db.select().from(userGroups).where(eq(userGroups.id, id)).get()) continue;
			throw new CarrelError("invalid-input", "There is no such group", { field: "server" });
		}
	}

	/** The rules for altering a reservation. They are its owner's, whichever of a server's admins asks. */
	#bookingOf({ id, userId, imageId, purpose }: Reservation, namesEnd = false): Booking {
		const owner = this.core.db.select().from(users).where(eq(users.id, userId)).get() as User;
		// Whoever tries or changes an image has been let in as its editor, and it may not be published yet.
		const editor = (purpose === "trial" || purpose === "capture") && { forItsEditor: () => false };
		return new Booking(this.core, owner, imageId, { id, namesEnd, isServer: purpose === "server", ...editor });
	}

	/** Changes a reservation, whichever of its machines is named, and gives it as it is afterwards. */
	#alter(user: User, id: number, change: (reservation: Reservation) => void): Reservation {
		return changeBookings(this.core, () => {
			const named = this.#managed(user, id);
			change(named.leadId === null ? named : this.#managed(user, named.leadId));
			return this.#row(id) as Reservation;
		});
	}

	#built(user: User, id: number): number {
		const { host } = rulebookOf(this.core.db).computers.get(this.#managed(user, id).computerId) as Machine;
		if (host.backend === "booking") throw new CarrelError("forbidden", "Carrel only books this computer.");
		return id;
	}

	#managed(user: User, id: number): Reservation {
		const reservation = this.#row(id);
		const role = reservation && roleIn(reservation, user, () => new Rights(this.core.db, user));
		if (!reservation || !role || role === "login") throw new CarrelError("forbidden");
		if (isOver(reservation, this.core.clock.now())) throw new CarrelError("reservation-over");
		return reservation;
	}

	#row(id: number): Reservation | undefined {
		return this.core.db.select().from(reservations).where(eq(reservations.id, id)).get();
	}
}
