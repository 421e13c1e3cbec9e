import { and, eq, gt, inArray, lte, ne, or } from "drizzle-orm";
import { blockTimes, groupMembers, type Reservation, reservations, seats, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { DAY, type Instant, MINUTE, type Period } from "../../time/clock.js";
import { duration } from "../../time/words.js";
import { Booking } from "../booking/booking.js";
import { Refusal } from "../booking/refusal.js";
import { catchUp } from "../catch-up.js";
import { endReservation, isOver } from "../endings.js";
import { type Authority, found } from "../manage/authority.js";
import { userLabel } from "../manage/directory.js";
import { periodInUtc } from "../notices/periods.js";
import type { BlockRecords, ManagedBlock } from "./block-records.js";
import { blockSubject } from "./cancellation.js";
import { classReservations } from "./class-reservations.js";
import { prolongHeldSeats, releaseSeats, seatsOf } from "./held-seats.js";
import { releaseTime } from "./lessons.js";

/** A block can be for a whole faculty, of whom few come. */
const MOST_LISTED = 200;

/** Where a member is, from the nearest to the class to the furthest. */
const PRESENCES = ["connected", "away", "ready", "starting", "booked", "left", "absent"] as const;

export type Presence = (typeof PRESENCES)[number];

/** One time of a block, as its teacher sees it. */
export interface Classroom extends Period {
	id: number;
	block: ManagedBlock;
	phase: "coming" | "running" | "over" | "cancelled";
	people: { id: number; name: string; presence: Presence; computer: string | undefined }[];
	/** How many members without a seat are left out of `people`. */
	unlisted: number;
	taken: number;
	held: number;
	/** When the seats that are still held go back to everyone, if that is before the end. */
	releaseAt: Instant | null;
}

export type RunningClass = Period & { id: number; name: string };

/** Whether somebody is in the seat with this name. */
type IsOccupied = (seat: string) => boolean;

/** Classes as they take place. Whoever may see a block may teach it. */
export class Classrooms {
	constructor(
		private readonly by: Authority,
		private readonly records: BlockRecords,
	) {}

	/** Those that are on now. */
	running(): RunningClass[] {
		const now = this.by.core.clock.now();
		const isOn = and(lte(blockTimes.start, now), gt(blockTimes.end, now), eq(blockTimes.skipped, false));
		return this.records.acceptedTimes(isOn);
	}

	get(id: number, isOccupied: IsOccupied = () => false): Classroom {
		const { db, core } = this.by;
		const time = found(db.select().from(blockTimes).where(eq(blockTimes.id, id)).get());
		const block = this.records.get(time.blockId);
		const now = core.clock.now();
		const isOff = time.skipped || (block.status !== "accepted" && block.status !== "completed");
		const phase =
			time.end <= now && !time.skipped ? "over" : isOff ? "cancelled" : time.start <= now ? "running" : "coming";
		const release = releaseTime(time, block);
		return {
			...{ id, block, phase, start: time.start, end: time.end, releaseAt: release < time.end ? release : null },
			...this.#roll(id, block.groupId, isOccupied),
			...seatsOf(core, id),
		};
	}

	/** Gives every seat of a class more time, or none of them. `seenEnd` is the end that the teacher was looking at. */
	extend(id: number, minutes: number, seenEnd: Instant): Instant {
		return this.#change(id, (classroom) => {
			const { core } = this.by;
			const { block, start } = classroom;
			const end = classroom.end + minutes * MINUTE;
			if (classroom.end !== seenEnd) throw new CarrelError("edit-conflict", "Its end has changed. Look again.");
			if (end - start > DAY) throw new CarrelError("too-long", "A class can last up to a day.");
			if (block.times.some((next) => !next.skipped && next.start > start && next.start < end)) {
				throw new CarrelError("does-not-fit", "It would run into this block's next class.");
			}
			for (const reservation of classReservations(core, id)) {
				if (reservation.end >= classroom.end && reservation.end < end) this.#prolong(reservation, end, minutes);
			}
			if (!prolongHeldSeats(core, block, classroom, end)) throw noRoom(minutes);
			const states = { before: periodInUtc(classroom), after: periodInUtc({ start, end }) };
			this.by.record("extended a class of", blockSubject(block), states);
			return end;
		});
	}

	/** Ends a class now, with all its reservations. */
	end(id: number): void {
		this.#change(id, (classroom) => {
			const { db, core } = this.by;
			const end = Math.max(core.clock.now(), classroom.start + 1);
			db.update(blockTimes).set({ end }).where(eq(blockTimes.id, id)).run();
			for (const reservation of classReservations(core, id)) endReservation(core, reservation, "finished");
			releaseSeats(core, id);
			const states = { before: periodInUtc(classroom), after: periodInUtc({ start: classroom.start, end }) };
			this.by.record("ended a class of", blockSubject(classroom.block), states);
		});
	}

	#prolong(reservation: Reservation, end: Instant, minutes: number): void {
		const { id, userId, imageId } = reservation;
		try {
			const booking = new Booking(this.by.core, { id: userId, disabled: false }, imageId, { id, byStaff: true });
			booking.prolong(reservation, (end - reservation.end) / MINUTE);
		} catch (error) {
			throw error instanceof Refusal && error.code === "full" ? noRoom(minutes) : error;
		}
	}

	#change<Result>(id: number, work: (classroom: Classroom) => Result): Result {
		return this.by.change(() => {
			catchUp(this.by.core);
			const classroom = this.get(id);
			if (classroom.phase !== "running") throw new CarrelError("gone", "This class is not on at present.");
			return work(classroom);
		});
	}

	#roll(id: number, groupId: number | null, isOccupied: IsOccupied): Pick<Classroom, "people" | "unlisted"> {
		const { db, rules, core } = this.by;
		const ofClass = eq(reservations.blockTimeId, id);
		const taken = db
			.select({ reservation: reservations, seat: seats.name })
			.from(reservations)
			.leftJoin(seats, and(eq(seats.reservationId, reservations.id), ne(seats.phase, "stopping")))
			.where(ofClass)
			.all()
			.map(({ reservation, seat }) => {
				const computer = rules.computers.get(reservation.computerId);
				// Carrel cannot see into a booking-only computer.
				const isIn = computer?.host.backend === "booking" || (seat !== null && isOccupied(seat));
				const presence = presenceOf(reservation, isIn, core.clock.now());
				return {
					id: reservation.userId,
					presence,
					computer: reservation.endedAt === null ? computer?.name : undefined,
				};
			})
			.sort((a, b) => PRESENCES.indexOf(b.presence) - PRESENCES.indexOf(a.presence));
		const nearest = new Map(taken.map((one) => [one.id, one]));
		const members = db
			.select({ id: groupMembers.userId })
			.from(groupMembers)
			.where(eq(groupMembers.groupId, groupId ?? 0));
		const everyone = db
			.select({ id: users.id, name: userLabel })
			.from(users)
			.where(or(inArray(users.id, members), inArray(users.id, [...nearest.keys()])))
			.orderBy(users.lastName, users.firstName, users.login)
			.all();
		const people = everyone
			.filter((user, index) => index < MOST_LISTED || nearest.has(user.id))
			.map((user) => ({ presence: "absent" as Presence, computer: undefined, ...nearest.get(user.id), ...user }));
		return { people, unlisted: everyone.length - people.length };
	}
}

function presenceOf(reservation: Reservation, isIn: boolean, now: Instant): Presence {
	const hasCome = reservation.connectedAt !== null;
	if (isOver(reservation, now)) return hasCome ? "left" : "absent";
	if (reservation.start > now) return "booked";
	if (reservation.readyAt === null) return "starting";
	return hasCome ? (isIn ? "connected" : "away") : "ready";
}

function noRoom(minutes: number): CarrelError {
	const detail = `Others have booked the seats, so the class cannot have ${duration(minutes)} more. Try a shorter time.`;
	return new CarrelError("does-not-fit", detail);
}
