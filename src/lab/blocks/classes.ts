import type { Image, Reservation, User } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Instant, MINUTE, NO_END, type Period, WEEK } from "../../time/clock.js";
import { Booking } from "../booking/booking.js";
import { Refusal } from "../booking/refusal.js";
import { changeBookings } from "../catch-up.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import { stopWaitingFor } from "../waitlist/waitlist.js";
import { seatsOf } from "./held-seats.js";
import { lessonsOf, releaseTime } from "./lessons.js";

/** A class's next time, for a member who has not taken their seat. */
export interface NextLesson extends Period {
	id: number;
	name: string;
	image: Image;
	/** Until when a seat is held for them. Null if none is any longer. */
	heldUntil: Instant | null;
}

/** Blocks, as the members of their groups see them. */
export class Classes {
	constructor(private readonly core: LabCore) {}

	/** The next time of each of their classes within a week, unless they have their seat for it. */
	coming(user: User, rights = new Rights(this.core.db, user)): NextLesson[] {
		const now = this.core.clock.now();
		const lessons = lessonsOf(this.core.db, rights, { start: now, end: now + WEEK });
		return lessons
			.filter((lesson) => lessons.find(({ block }) => block.id === lesson.block.id) === lesson)
			.filter(({ reservationId }) => reservationId === null)
			.map(({ block, held, reservationId: _, ...time }) => ({
				...time,
				name: block.name,
				image: rights.rules.images.get(block.imageId) as Image,
				heldUntil: held > 0 && releaseTime(time, block) > now ? releaseTime(time, block) : null,
			}));
	}

	/** Gives a member their seat for a lesson. One who comes after the release gets any that is free. */
	attend(user: User, blockTimeId: number): Reservation {
		const { core } = this;
		return changeBookings(core, () => {
			const now = core.clock.now();
			const lessons = lessonsOf(core.db, new Rights(core.db, user), { start: now, end: NO_END });
			const lesson = lessons.find(({ id }) => id === blockTimeId);
			if (!lesson) throw new CarrelError("gone", "That class is over, was cancelled, or is not yours.");
			if (lesson.reservationId !== null) throw new Refusal("too-many", "You have your seat for this class.");
			if (lesson.held === 0 && seatsOf(core, lesson.id).taken >= lesson.block.seats) {
				throw new Refusal("full", "All of this class's seats are taken. Tell your teacher.");
			}
			const start = Math.max(now, lesson.start);
			const reservation = new Booking(core, user, lesson.block.imageId, { lesson }).book({
				start,
				minutes: (lesson.end - start) / MINUTE,
			});
			stopWaitingFor(core, reservation);
			return reservation;
		});
	}
}
