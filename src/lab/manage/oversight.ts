import { and, asc, desc, eq, getTableColumns, inArray, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { among, userMatches } from "../../db/conditions.js";
import { groupMembers, type Reservation, reservations, userGroups, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { tell } from "../../notify/outbox.js";
import { minutesIn, NO_END } from "../../time/clock.js";
import { duration } from "../../time/words.js";
import { Booking } from "../booking/booking.js";
import { limitsFor } from "../booking/limits.js";
import { catchUp } from "../catch-up.js";
import { endReservation } from "../endings.js";
import { fetchPage, type ListQuery, mapPage, type PageChoice, type Paged, sortOrder } from "../paging.js";
import type { Resource } from "../rulebook.js";
import { type AuditSubject, type Authority, insist } from "./authority.js";
import { userLabel } from "./directory.js";

/** Anyone's reservation, as staff see it. */
export interface OverseenReservation extends Omit<Reservation, "password"> {
	user: string;
	image: string;
	computer: string;
}

export interface ReservationQuery extends ListQuery {
	past?: boolean;
}

const { password: _, ...visibleColumns } = getTableColumns(reservations);

const inUtc = (instant: number): string => `${new Date(instant).toISOString().slice(0, 16).replace("T", " ")} UTC`;

/** Other people's reservations, for staff. */
export class Oversight {
	constructor(private readonly by: Authority) {}

	/** The reservations within this person's rights. A search is for their users. */
	list({ q, page, sort, past = false }: ReservationQuery): Paged<OverseenReservation> {
		const { descending } = sortOrder({ when: true }, sort);
		// Nearest to the present first, unless turned round.
		const direction = past === descending ? asc : desc;
		const order = direction(past ? reservations.endedAt : reservations.start);
		const state = past ? isNotNull(reservations.endedAt) : isNull(reservations.endedAt);
		return this.#fetch(and(state, this.#withinRights(), userMatches(reservations.userId, q)), order, page);
	}

	/** One user's latest reservations. */
	ofUser(userId: number): OverseenReservation[] {
		insist(this.by.permits("lookUpUsers", "manageUsers"));
		return this.#fetch(eq(reservations.userId, userId), desc(reservations.start)).items;
	}

	/** The current and future reservations of a computer, as far as they are within this person's rights. */
	onComputer(computerId: number): OverseenReservation[] {
		const live = and(eq(reservations.computerId, computerId), isNull(reservations.endedAt));
		return this.#fetch(and(live, this.#withinRights()), asc(reservations.start)).items;
	}

	/** Those of these reservations that are live and within this person's rights. */
	among(ids: number[], page?: number): Paged<OverseenReservation> {
		const live = and(among(reservations.id, ids), isNull(reservations.endedAt));
		return this.#fetch(and(live, this.#withinRights()), asc(reservations.start), page);
	}

	get(id: number): OverseenReservation {
		const [reservation] = this.#fetch(and(eq(reservations.id, id), this.#withinRights()), asc(reservations.id)).items;
		insist(reservation !== undefined);
		if (reservation.endedAt !== null) throw new CarrelError("reservation-over", "There is nothing left to change.");
		return reservation;
	}

	/** Adds time, even beyond the user's own limits if not beyond this person's. `seenEnd` is the end that the person was looking at. */
	extend(id: number, minutes: number, seenEnd: number): number {
		return this.#change(id, (reservation, subject) => {
			if (reservation.end !== seenEnd)
				throw new CarrelError("edit-conflict", "Its end has changed. Look again before you extend it.");
			if (reservation.end === NO_END) throw new CarrelError("too-long", "It has no end.");
			this.#checkTheirsToGive(minutesIn(reservation) + minutes);
			const user = { id: reservation.userId, disabled: false };
			const isServer = reservation.purpose === "server";
			const booking = new Booking(this.by.core, user, reservation.imageId, { id, byStaff: true, isServer });
			const end = booking.prolong(reservation, minutes);
			tell(this.by.core, [user.id], { kind: "reservation moved", reservationId: id });
			this.by.record("extended", subject, { before: { End: inUtc(reservation.end) }, after: { End: inUtc(end) } });
			return end;
		});
	}

	end(id: number): void {
		this.#change(id, (reservation, subject) => {
			endReservation(this.by.core, reservation, "withdrawn");
			this.by.record("ended", subject, { before: { Start: inUtc(reservation.start), End: inUtc(reservation.end) } });
		});
	}

	#checkTheirsToGive(length: number): void {
		const { by } = this;
		if (by.permits("manageReservations", "setLimits")) return;
		const most = limitsFor(by.rights, { maxMinutes: null }, by.core.settings.limits).totalMinutes;
		if (length > most)
			throw new CarrelError("not-yours-to-give", `You can make it up to ${duration(most)} long, as you can your own.`);
	}

	#change<Result>(id: number, work: (reservation: Reservation, subject: AuditSubject) => Result): Result {
		return this.by.change(() => {
			catchUp(this.by.core);
			const reservation = this.get(id);
			const name = `${reservation.image} for ${reservation.user}`;
			return work({ ...reservation, password: null }, { type: "reservation", id, name });
		});
	}

	/**
	 * Staff oversee the images and computers that they may edit. They also oversee the members of the groups that
	 * they manage, but only on images that are available where they hold Images or Grant: anyone can be added to a group.
	 */
	#withinRights(): SQL | undefined {
		const { by } = this;
		if (by.permits("manageReservations")) return undefined;
		const ids = (resources: Map<number, Resource>, test: (resource: Resource) => boolean): number[] =>
			[...resources.values()].filter(test).map(({ id }) => id);
		const images = ids(by.rules.images, by.edits("image"));
		const computers = by.managesSome("computer") ? ids(by.rules.computers, by.edits("computer")) : [];
		const taught = ids(
			by.rules.images,
			by.rights.reaches("image", { privileges: ["imageAdmin", "userGrant"], attribute: "available" }),
		);
		const students = by.db
			.select({ id: groupMembers.userId })
			.from(groupMembers)
			.where(
				inArray(groupMembers.groupId, by.db.select({ id: userGroups.id }).from(userGroups).where(by.managedGroups)),
			);
		return (
			or(
				images.length > 0 ? among(reservations.imageId, images) : undefined,
				computers.length > 0 ? among(reservations.computerId, computers) : undefined,
				taught.length > 0
					? and(
							inArray(reservations.userId, students),
							eq(users.adminLevel, "none"),
							among(reservations.imageId, taught),
						)
					: undefined,
			) ?? sql`false`
		);
	}

	#fetch(condition: SQL | undefined, order: SQL, page?: PageChoice): Paged<OverseenReservation> {
		const { db, rules } = this.by;
		const query = db
			.select({ ...visibleColumns, user: userLabel })
			.from(reservations)
			.innerJoin(users, eq(users.id, reservations.userId))
			.where(condition)
			.orderBy(order);
		return mapPage(fetchPage(query, page), (row) => ({
			...row,
			image: rules.images.get(row.imageId)?.prettyname ?? "",
			computer: rules.computers.get(row.computerId)?.name ?? "",
		}));
	}
}
