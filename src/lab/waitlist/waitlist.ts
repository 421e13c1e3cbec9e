import { and, eq, gt, sql } from "drizzle-orm";
import { prepared, write } from "../../db/connection.js";
import { type Image, type Reservation, type User, type WaitlistEntry, waitlist } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { MINUTE, overlaps, type Period } from "../../time/clock.js";
import { Booking } from "../booking/booking.js";
import { Refusal, type Timing } from "../booking/refusal.js";
import { changeBookings } from "../catch-up.js";
import type { LabCore } from "../core.js";
import { rulebookOf } from "../rulebook.js";
import { wantedBy } from "./serving.js";

/** How many times one user can wait for. */
const MOST_ENTRIES = 5;
/** Less than this of the time that someone asked for is not worth a seat. */
const SHORTEST_SEAT = 15 * MINUTE;

/** Someone's place in line. */
export interface Waiting extends WaitlistEntry {
	image: Image;
	/** From 1, among those who wait for the same image at an overlapping time. */
	place: number;
}

const now = sql.placeholder("now");
const startOf = (entry: string) => sql`coalesce(${sql.raw(entry)}.start, ${now})`;
const endOf = (entry: string) => sql`${startOf(entry)} + ${sql.raw(entry)}.minutes * ${MINUTE}`;

const ofUser = prepared((db) =>
	db
		.select({
			entry: waitlist,
			place: sql<number>`(select count(*) from waitlist as other
				where other.image_id = waitlist.image_id and other.id <= waitlist.id and other.until > ${now}
				and ${startOf("other")} < ${endOf("waitlist")} and ${endOf("other")} > ${startOf("waitlist")})`,
		})
		.from(waitlist)
		.where(and(eq(waitlist.userId, sql.placeholder("userId")), gt(waitlist.until, now)))
		.orderBy(waitlist.id),
);

/** What a user waits for. */
export function waitingOf({ db, clock }: LabCore, userId: number): Waiting[] {
	return ofUser(db)
		.all({ userId, now: clock.now() })
		.map(({ entry, place }) => ({ ...entry, place, image: rulebookOf(db).images.get(entry.imageId) as Image }));
}

/** Takes a user out of line for a seat that they have now booked themselves. */
export function stopWaitingFor(core: LabCore, reservation: Reservation): void {
	for (const entry of waitingOf(core, reservation.userId)) {
		if (entry.imageId !== reservation.imageId || !overlaps(wantedBy(entry, core.clock.now()), reservation)) continue;
		core.db.delete(waitlist).where(eq(waitlist.id, entry.id)).run();
	}
}

/** The line for seats, first come, first served. */
export class Waitlist {
	constructor(private readonly core: LabCore) {}

	of(user: User): Waiting[] {
		return waitingOf(this.core, user.id);
	}

	/** Puts a user in line, or books at once if a seat has come free. Only a lack of seats can be waited out. */
	join(user: User, imageId: number, timing: Timing): { waiting: Waiting } | { reservation: Reservation } {
		const { core } = this;
		return changeBookings(core, () => {
			try {
				const booking = new Booking(core, user, imageId, { offersNothingElse: true });
				return { reservation: write(core.db, () => booking.book(timing)) };
			} catch (error) {
				if (!(error instanceof Refusal && error.code === "full")) throw error;
			}
			const id = this.#add(user, imageId, timing);
			return { waiting: this.of(user).find((entry) => entry.id === id) as Waiting };
		});
	}

	/** Takes a user out of line, and says whether they were still in it. */
	leave(user: User, id: number): boolean {
		const own = and(eq(waitlist.id, id), eq(waitlist.userId, user.id));
		return this.core.db.delete(waitlist).where(own).run().changes > 0;
	}

	#add(user: User, imageId: number, { start: asked, minutes }: Timing): number {
		const { db, clock, settings } = this.core;
		const joinedAt = clock.now();
		const start = asked === "now" || asked <= joinedAt ? null : asked;
		const wanted: Period = wantedBy({ start, minutes }, joinedAt);
		const others = this.of(user);
		if (others.some((other) => overlaps(wantedBy(other, joinedAt), wanted))) throw new CarrelError("already-waiting");
		if (others.length >= MOST_ENTRIES) {
			throw new CarrelError(
				"already-waiting",
				`You can wait for up to ${MOST_ENTRIES} times. Leave one waitlist first.`,
			);
		}
		const until =
			start === null
				? joinedAt + settings.reservations.wait_minutes * MINUTE
				: Math.max(start + MINUTE, wanted.end - SHORTEST_SEAT);
		return db.insert(waitlist).values({ userId: user.id, imageId, start, minutes, joinedAt, until }).returning().get()
			.id;
	}
}
