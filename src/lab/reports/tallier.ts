import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, isNotNull, isNull, lt, type SQL, sql } from "drizzle-orm";
import { type Db, prepared, write } from "../../db/connection.js";
import { groupMembers, type Reservation, refusals, reservations, users } from "../../db/schema/index.js";
import type { Instant } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import { ZoneDays } from "./days.js";
import { SITE, type Subject } from "./figures.js";
import { TallySheet } from "./tally-sheet.js";

/** A step ends once it touches this many subjects' days, or has read this many rows. That takes a few milliseconds. */
const STEP = 100;
/** Between steps, while there is more to do. */
const BREATH = 5;

const id = sql.placeholder("id");
const most = sql.placeholder("most");
const midnight = sql.placeholder("midnight");

/** Spelt out, as SQLite uses a partial index only for a condition that has no parameter. */
const untallied: SQL = sql`tallied = 0`;

/** The reservations that have ended, and are not in the statistics yet. */
export const uncounted = and(isNotNull(reservations.endedAt), untallied);

const ended = prepared((db) => db.select().from(reservations).where(uncounted).orderBy(reservations.start).limit(most));

const overnight = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				lt(reservations.start, midnight),
				sql`coalesce(tallied_until, start) < min(${midnight}, "end")`,
			),
		)
		.limit(most),
);

const refused = prepared((db) => db.select().from(refusals).where(untallied).orderBy(refusals.at).limit(most));

const belonging = prepared((db) =>
	db
		.select({ affiliationId: users.affiliationId, groupId: groupMembers.groupId })
		.from(users)
		.leftJoin(groupMembers, eq(groupMembers.userId, users.id))
		.where(eq(users.id, id)),
);

const markReservation = prepared((db) =>
	db
		.update(reservations)
		.set({ talliedUntil: sql`${sql.placeholder("until")}`, tallied: sql`${sql.placeholder("done")}` })
		.where(eq(reservations.id, id)),
);

const markRefusal = prepared((db) => db.update(refusals).set({ tallied: true }).where(eq(refusals.id, id)));

/**
 * Adds reservations and refusals to the tallies that statistics are read from, each exactly once. It finds its own
 * work, however the rows came to be there, and does it in steps that are too short to hold up a page.
 */
export class Tallier {
	readonly #db: Db;
	readonly #days: ZoneDays;

	constructor(private readonly core: Pick<LabCore, "db" | "clock" | "settings">) {
		this.#db = core.db;
		this.#days = new ZoneDays(core.settings.site.time_zone);
	}

	/** Does some of the work in one transaction, and says whether there was any. With none, it takes no lock. */
	step(size = STEP): boolean {
		const db = this.#db;
		const midnight = this.#days.startOf(this.#days.at(this.core.clock.now()));
		if (![ended, overnight, refused].some((query) => query(db).get({ midnight, most: 1 }))) return false;
		write(db, () => {
			const sheet = new TallySheet(this.#days);
			const hasRoom = (): boolean => sheet.size < size;
			for (const refusal of refused(db).all({ most: size })) {
				if (!hasRoom()) break;
				sheet.addRefusal(this.#subjectsOf(refusal), refusal.at, refusal.reason);
				markRefusal(db).run({ id: refusal.id });
			}
			for (const reservation of [ended, overnight].flatMap((query) => query(db).all({ midnight, most: size }))) {
				if (!hasRoom()) break;
				this.#add(sheet, reservation, reservation.endedAt ?? Math.min(midnight, reservation.end), hasRoom);
			}
			sheet.save(db);
		});
		return true;
	}

	/** Does all the work at once, for a process that serves nobody. */
	finish(): void {
		while (this.step(200 * STEP));
	}

	/** Does all the work, with a pause for others after each step. */
	async catchUp(signal?: AbortSignal): Promise<void> {
		while (!signal?.aborted && this.step()) await sleep(BREATH);
	}

	/** Adds as much of a reservation's time up to `end` as there is room for, and counts it with the last of that. */
	#add(sheet: TallySheet, reservation: Reservation, end: Instant, hasRoom: () => boolean): void {
		const { id, start, ending, leadId } = reservation;
		const began = start <= end && ending !== "cancelled";
		const subjects = this.#subjectsOf(reservation);
		let until = reservation.talliedUntil ?? start;
		while (began && until < end && hasRoom()) until = sheet.addUse(subjects, { start: until, end });

		const done = ending !== null && (!began || until >= end);
		if (done && began && leadId === null) {
			const readyAt = reservation.firstReadyAt ?? reservation.readyAt;
			sheet.addReservation(subjects, start, ending, readyAt && Math.max(0, readyAt - start));
		}
		markReservation(this.#db).run({ id, until, done: Number(done) });
	}

	#subjectsOf({ userId, imageId }: { userId: number; imageId: number }): Subject[] {
		const rows = belonging(this.#db).all({ id: userId });
		return [
			SITE,
			{ scope: "image", subjectId: imageId },
			{ scope: "affiliation", subjectId: rows[0]?.affiliationId ?? 0 },
			...rows.flatMap(({ groupId }): Subject[] => (groupId === null ? [] : [{ scope: "group", subjectId: groupId }])),
		];
	}
}
