import { eq } from "drizzle-orm";
import { remembered } from "../../collections.js";
import { fixed } from "../../db/conditions.js";
import { type Db, prepared, write } from "../../db/connection.js";
import { type Reservation, type User, users, type WaitlistEntry, waitlist } from "../../db/schema/index.js";
import { tell } from "../../notify/outbox.js";
import { type Instant, MINUTE, type Period, periodOf } from "../../time/clock.js";
import { Booking } from "../booking/booking.js";
import { bookingsVersion } from "../booking/bookings.js";
import { Calendar } from "../booking/calendar.js";
import { ableComputers } from "../booking/eligibility.js";
import { Refusal } from "../booking/refusal.js";
import type { LabCore } from "../core.js";
import { rulebookOf } from "../rulebook.js";

const inLine = prepared((db) => db.select().from(waitlist).orderBy(waitlist.id));
const anyone = prepared((db) => db.select({ id: waitlist.id }).from(waitlist).limit(fixed(1)));

/** How things stood when nobody in line could be served. While they stand so, nobody is tried again. */
const lastTried = new WeakMap<Db, string>();

/** The time that an entry asks for, or what is left of it. */
export function wantedBy({ start, minutes }: Pick<WaitlistEntry, "start" | "minutes">, now: Instant): Period {
	const period = periodOf(start ?? now, minutes);
	return { start: Math.max(period.start, now), end: period.end };
}

/** Books a seat for everyone in line for whom there is one, in the order in which they came. */
export function serveWaitlist(core: LabCore): void {
	const { db, clock } = core;
	const standing = (): string => `${bookingsVersion(db)} ${Math.floor(clock.now() / MINUTE)}`;
	if (!anyone(db).get() || lastTried.get(db) === standing()) return;

	write(db, () => {
		// In a rush, hundreds wait for the same thing. Whether there is any hope for it is asked once.
		const hopes = new Map<string, Instant[]>();
		for (const entry of inLine(db).all()) {
			const wish = `${entry.imageId} ${entry.start} ${entry.minutes}`;
			const starts = entry.until > clock.now() && remembered(hopes, wish, () => promisingStarts(core, entry));
			const booked = starts && bookFirst(core, entry, starts);
			if (!starts || booked) db.delete(waitlist).where(eq(waitlist.id, entry.id)).run();
			if (!booked) continue;
			hopes.clear();
			tell(core, [entry.userId], { kind: "from waitlist", reservationId: booked.id });
			core.changed();
		}
		lastTried.set(db, standing());
	});
}

/**
 * The starts at which some computer might take an entry. One that has been left, but is not yet wiped or out of its
 * gap, is booked for the moment that it will be: otherwise a newcomer could book that moment first.
 */
function promisingStarts(core: LabCore, entry: WaitlistEntry): Instant[] {
	const rules = rulebookOf(core.db);
	const image = rules.images.get(entry.imageId);
	const computers = image ? ableComputers(rules, image) : [];
	const wanted = wantedBy(entry, core.clock.now());
	const calendar = new Calendar(core, rules, wanted).read(computers);
	const starts = computers
		.filter((computer) => calendar.obstacles(computer, wanted).every((hold) => hold.start > calendar.now))
		.map((computer) => Math.max(wanted.start, calendar.clearFrom(computer)))
		.filter((start) => start < entry.until);
	return [...new Set(starts)].sort((a, b) => a - b);
}

function bookFirst(core: LabCore, entry: WaitlistEntry, starts: Instant[]): Reservation | undefined {
	for (const start of starts) {
		const user = core.db.select().from(users).where(eq(users.id, entry.userId)).get() as User;
		const minutes = entry.start === null ? entry.minutes : (wantedBy(entry, start).end - start) / MINUTE;
		try {
			const booking = (): Booking => new Booking(core, user, entry.imageId, { offersNothingElse: true });
			return write(core.db, () => booking().book({ start, minutes }));
		} catch (error) {
			if (!(error instanceof Refusal)) throw error;
		}
	}
	return undefined;
}
