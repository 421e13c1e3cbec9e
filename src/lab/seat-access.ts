import { and, eq, isNotNull, isNull, or, sql } from "drizzle-orm";
import { digest, matchesSecret } from "../auth/digest.js";
import type { PublicKey } from "../auth/public-keys.js";
import { prepared } from "../db/connection.js";
import { type Image, type Reservation, reservations, seats, sshKeys, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Place } from "../machines/place.js";
import { type Instant, MINUTE } from "../time/clock.js";
import { LocalTime } from "../time/words.js";
import type { LabCore } from "./core.js";
import { isOver } from "./endings.js";
import { Preferences } from "./preferences.js";
import { Rights } from "./privileges/rights.js";
import { roleIn } from "./reservation-roles.js";
import { agendaOf } from "./reservation-summary.js";
import { type Machine, rulebookOf } from "./rulebook.js";
import { atComputer } from "./seating/places.js";

/** A seat that its user may enter at this moment. */
export interface OpenSeat {
	reservationId: number;
	/** For a further machine: the reservation of the main one. */
	leadId: number | null;
	/** Who enters it. On a server, that need not be its owner. */
	userId: number;
	name: string;
	state: unknown;
	image: Image;
	computer: Machine;
	/** Where its provisioner works. */
	place: Place;
	/** The ways in that the gateway offers. */
	methods: Image["connectMethods"];
	/** The name and the password that the SSH gateway takes for it. */
	username: string;
	password: string;
	/** The account and its password, for an RDP server that asks. Except on a server, that password is the one above. */
	account: string | null;
	accountPassword: string;
}

/** What a user is told when the end of their reservation is near. */
export interface EndWarning {
	end: Instant;
	/** The present, in their zone. */
	time: LocalTime;
	mayExtend: boolean;
}

const runningSeat = prepared((db) =>
	db
		.select({ reservation: reservations, name: seats.name, state: seats.state, account: seats.account })
		.from(reservations)
		.innerJoin(seats, and(eq(seats.reservationId, reservations.id), eq(seats.phase, "running"), isNull(seats.task)))
		.innerJoin(users, and(eq(users.id, reservations.userId), eq(users.disabled, false)))
		.where(eq(reservations.id, sql.placeholder("id"))),
);

/** Decides who may enter which seat. */
export class SeatAccess {
	constructor(private readonly core: LabCore) {}

	/** The seat of a user's own reservation, or of a server shared with them, unless that is over or not ready. */
	ifOpen(user: User, reservationId: number): OpenSeat | undefined {
		return this.#find(reservationId, user.id);
	}

	/** The same. Throws if it is over, not ready, or not to be entered by `method`. */
	forOwner(user: User, reservationId: number, method?: OpenSeat["methods"][number]): OpenSeat {
		const seat = this.ifOpen(user, reservationId);
		if (seat && method && !seat.methods.includes(method)) throw new CarrelError("forbidden");
		if (seat) return seat;
		const reservation = this.core.db.select().from(reservations).where(eq(reservations.id, reservationId)).get();
		if (!reservation || !roleIn(reservation, user, () => new Rights(this.core.db, user)))
			throw new CarrelError("forbidden");
		throw new CarrelError(isOver(reservation, this.core.clock.now()) ? "reservation-over" : "not-ready");
	}

	/** The seat that a name and a password open over SSH, if any. */
	forPassword(username: string, password: string): OpenSeat | undefined {
		const seat = this.#named(username);
		return seat?.password && matchesSecret(password, seat.password) ? seat : undefined;
	}

	/** The seat of this name, with its user's record of this public key. The caller checks the signature. */
	forKey(username: string, base64: string): { seat: OpenSeat; key: PublicKey } | undefined {
		const seat = this.#named(username);
		const own = and(eq(sshKeys.userId, seat?.userId ?? 0), eq(sshKeys.key, base64));
		const key = this.core.db.select().from(sshKeys).where(own).get();
		return seat && key && { seat, key };
	}

	/** Whether a connection to this seat may stay open. */
	isStillOpen(seat: OpenSeat): boolean {
		return this.#find(seat.reservationId, seat.userId)?.name === seat.name;
	}

	/** Names the warning that is due, if the end is near. The last minute and each extension bring a new one. */
	warningDue(seat: OpenSeat): string | undefined {
		const { clock, settings } = this.core;
		const end = this.#endOf(seat);
		const stage = [1, settings.seats.warn_minutes].find((minutes) => end - clock.now() <= minutes * MINUTE);
		return stage === undefined ? undefined : `${stage} before ${end}`;
	}

	/** What a warning would say at this moment. */
	warningFor(seat: OpenSeat): EndWarning {
		const user = this.core.db.select().from(users).where(eq(users.id, seat.userId)).get() as User;
		const summary = agendaOf(this.core, user).live.find(({ id }) => id === seat.reservationId);
		const time = new LocalTime(new Preferences(this.core).timeZoneOf(user), this.core.clock.now());
		return { end: this.#endOf(seat), time, mayExtend: Boolean(summary?.extensions.length) };
	}

	/** Records that the user has come, so that the seat is not released as unclaimed or idle. */
	claim({ reservationId, leadId }: OpenSeat): void {
		this.core.db
			.update(reservations)
			.set({ connectBy: null, idleUntil: null, connectedAt: sql`coalesce(connected_at, ${this.core.clock.now()})` })
			.where(
				and(
					or(eq(reservations.id, reservationId), eq(reservations.id, leadId ?? 0)),
					or(isNotNull(reservations.connectBy), isNotNull(reservations.idleUntil), isNull(reservations.connectedAt)),
				),
			)
			.run();
	}

	/** Starts the idle limit of a reservation whose last connection has closed or, with none named, of all. */
	leave(reservationId?: number): void {
		const minutes = sql`(select idle_minutes from images where id = reservations.image_id)`;
		const isBuilt = sql`(select backend from hosts join computers on host_id = hosts.id
			where computers.id = reservations.computer_id) <> 'booking'`;
		const inUse = and(isNull(reservations.endedAt), isNotNull(reservations.readyAt), isNull(reservations.connectBy));
		const which = reservationId === undefined ? undefined : eq(reservations.id, reservationId);
		// Someone who is changing an image may leave a long installation running.
		const isPlain = and(eq(reservations.purpose, "use"), eq(reservations.unattended, false));
		const isAlone = sql`not exists (select 1 from reservations as part where part.lead_id = reservations.id)`;
		const applies = and(isPlain, isAlone, isNotNull(minutes), isBuilt);
		this.core.db
			.update(reservations)
			.set({ idleUntil: sql`${this.core.clock.now()} + ${minutes} * ${MINUTE}` })
			.where(and(which, inUse, applies))
			.run();
	}

	/** A user has asked for their connection details. Carrel cannot see into a booking-only computer, so that counts. */
	arrive(user: User, reservationId: number): void {
		const seat = this.ifOpen(user, reservationId);
		if (seat?.computer.host.backend === "booking") this.claim(seat);
	}

	#endOf({ reservationId }: OpenSeat): Instant {
		return runningSeat(this.core.db).get({ id: reservationId })?.reservation.end ?? this.core.clock.now();
	}

	#named(username: string): OpenSeat | undefined {
		const [, id = 0, guest] = /^r(\d{1,15})(?:u(\d{1,15}))?$/.exec(username) ?? [];
		const seat = this.#find(Number(id), guest === undefined ? undefined : Number(guest));
		return seat?.methods.includes("ssh") ? seat : undefined;
	}

	/** A seat as one user enters it: by default, its owner. */
	#find(id: number, userId?: number): OpenSeat | undefined {
		const { db, clock, sealer } = this.core;
		const row = runningSeat(db).get({ id });
		if (!row || isOver(row.reservation, clock.now())) return undefined;
		const { reservation, name, state, account } = row;
		const guestId = userId === reservation.userId ? undefined : userId;
		if (guestId !== undefined && !this.#admits(reservation, guestId)) return undefined;
		// Empty if the site's key has been replaced since. Then no password opens the seat.
		const password = sealer.open(reservation.password ?? "") ?? "";
		// On a server each user has a password of their own, which is of no use once they have left its groups.
		const own = digest(`${password} ${reservation.password} ${guestId}`).slice(0, 20);
		const rules = rulebookOf(db);
		const image = rules.images.get(reservation.imageId) as Image;
		const computer = rules.computers.get(reservation.computerId) as Machine;
		return {
			reservationId: id,
			leadId: reservation.leadId,
			userId: guestId ?? reservation.userId,
			name,
			state,
			image,
			computer,
			account,
			place: atComputer(this.core, computer, rules).place,
			methods: computer.host.backend === "booking" ? [] : image.connectMethods,
			accountPassword: password,
			username: guestId === undefined ? `r${id}` : `r${id}u${guestId}`,
			password: reservation.purpose === "server" && password ? own : password,
		};
	}

	#admits(reservation: Reservation, id: number): boolean {
		const { db } = this.core;
		if (!roleIn(reservation, { id }, () => new Rights(db, { id }))) return false;
		return db.select().from(users).where(eq(users.id, id)).get()?.disabled === false;
	}
}
