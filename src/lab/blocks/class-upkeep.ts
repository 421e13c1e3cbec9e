import { and, eq, gt, lte, sql } from "drizzle-orm";
import { among } from "../../db/conditions.js";
import { prepared, write } from "../../db/connection.js";
import { type Block, type BlockTime, blocks, blockTimes, holds } from "../../db/schema/index.js";
import { MINUTE } from "../../time/clock.js";
import { Calendar } from "../booking/calendar.js";
import { inService } from "../booking/eligibility.js";
import { computersOpenTo, relocate } from "../booking/reseating.js";
import type { LabCore } from "../core.js";
import { type Rulebook, rulebookOf } from "../rulebook.js";
import { holdSeats, releaseSeats } from "./held-seats.js";
import { releaseTime } from "./lessons.js";

const holding = prepared((db) =>
	db
		.select({ time: blockTimes, block: blocks })
		.from(blockTimes)
		.innerJoin(blocks, eq(blocks.id, blockTimes.blockId))
		.where(and(sql`holding = 1`, lte(blockTimes.start, sql.placeholder("startingBy"))))
		.orderBy(blockTimes.start),
);

/** The times that still hold seats, and start by a given moment. */
export function timesHolding({ db }: LabCore, startingBy: number): { time: BlockTime; block: Block }[] {
	return holding(db).all({ startingBy });
}

/** Gives everyone the seats that their classes have not taken in time. With none, it takes no lock. */
export function releaseUnclaimed(core: LabCore): void {
	const now = core.clock.now();
	const due = timesHolding(core, now).filter(({ time, block }) => releaseTime(time, block) <= now);
	if (due.length > 0) write(core.db, () => due.map(({ time }) => releaseSeats(core, time.id)));
}

/** Holds a seat again for a class whose member has given theirs up, unless its seats have been released. */
export function returnSeat(core: LabCore, timeId: number): void {
	const row = core.db
		.select({ time: blockTimes, block: blocks })
		.from(blockTimes)
		.innerJoin(blocks, eq(blocks.id, blockTimes.blockId))
		.where(and(eq(blockTimes.id, timeId), eq(blockTimes.skipped, false), eq(blocks.status, "accepted")))
		.get();
	if (row && core.clock.now() < releaseTime(row.time, row.block)) holdSeats(core, row.block, row.time);
}

const lastMended = new WeakMap<Rulebook, number>();

/** Moves held seats off computers that are out of service: when the rules change, and every few minutes. */
export function mendHeldSeats(core: LabCore): void {
	const { db, clock } = core;
	const rules = rulebookOf(db);
	if (Math.abs(clock.now() - (lastMended.get(rules) ?? 0)) < 5 * MINUTE) return;
	lastMended.set(rules, clock.now());
	const broken = [...rules.computers.values()].filter((computer) => !inService(computer)).map(({ id }) => id);
	const stranded = db
		.select()
		.from(holds)
		.where(and(among(holds.computerId, broken), sql`${holds.reservationId} is null`, gt(holds.end, clock.now())));
	if (stranded.all().length === 0) return;
	write(db, () => {
		for (const hold of stranded.all()) {
			const other = new Calendar(core, rules, hold).bestFree(computersOpenTo(core, hold), hold);
			if (other) relocate(core, [{ hold, computerId: other.id }]);
		}
	});
}
