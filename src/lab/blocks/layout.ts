import { and, eq, inArray } from "drizzle-orm";
import {
	type Block,
	type BlockPlan,
	type BlockTime,
	blockSeats,
	blocks,
	blockTimes,
	type Reservation,
} from "../../db/schema/index.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import { type Instant, MINUTE, overlaps, type Period, WEEK } from "../../time/clock.js";
import { wallTimeAt } from "../../time/zones.js";
import { Booking } from "../booking/booking.js";
import type { LabCore } from "../core.js";
import { heldTimesOf, seatsOf } from "./block-times.js";
import { followClass, setAside, withdraw } from "./class-reservations.js";
import { holdSeats, releaseSeats } from "./held-seats.js";
import { type PlannedTime, timesOf } from "./plan.js";

/** What a plan makes of one of its times. */
export interface LaidOutTime extends PlannedTime {
	/** How many seats it has. */
	seats: number;
	/** Why it has fewer than the plan asks for. */
	obstacle?: ErrorCode | undefined;
}

export interface Layout {
	times: LaidOutTime[];
	/** The times that were held before, and are not now. */
	dropped: Period[];
	/** Whether members are to come at any time at which they were not before. */
	moved: boolean;
}

interface Pair {
	time: PlannedTime;
	row: BlockTime | undefined;
}

const isSame = (a: Period, b: Period): boolean => a.start === b.start && a.end === b.end;

/**
 * Makes a block follow a plan, within a write. A class that has begun is left alone, and one that stays as it is keeps
 * its computers. A block that is not accepted gets its times, and no seats.
 */
export function layOut(core: LabCore, before: Block, plan: BlockPlan, status: Block["status"]): Layout {
	const { db, clock } = core;
	const now = clock.now();
	const rows = heldTimesOf(core, before);
	const wasHeld = before.status === "accepted";
	const begun = rows.filter(({ start }) => wasHeld && start <= now);
	const open = rows.filter((row) => !begun.includes(row));
	const pairs = paired(timesToCome(plan, begun, now), open);
	for (const { time, row } of pairs) time.skipped ||= row !== undefined && isSkippedAlone(before, row, time);

	const isSameClass = plan.imageId === before.imageId && plan.groupId === before.groupId;
	const stays = ({ time, row }: Pair): boolean =>
		row !== undefined && wasHeld && isSameClass && isSame(time, row) && time.skipped === row.skipped;
	const successor = (row: BlockTime): Pair | undefined => pairs.find((pair) => pair.row === row);
	const leaving = open.filter((row) => !pairs.some((pair) => pair.row === row && stays(pair)));
	const dropped = leaving.filter((row) => wasHeld && !row.skipped && (successor(row)?.time.skipped ?? true));

	// Everything lets go before anything is held, so that the block is never in its own way.
	const waiting = new Map<BlockTime, Reservation[]>(leaving.map((row) => [row, setAside(core, row.id)]));
	for (const row of leaving) releaseSeats(core, row.id);
	const block = db
		.update(blocks)
		.set({ ...plan, status })
		.where(eq(blocks.id, before.id))
		.returning()
		.get();

	const times = pairs.map((pair): LaidOutTime => {
		const { time } = pair;
		const row = saved(core, block, pair);
		if (time.skipped || status !== "accepted") return { ...time, seats: 0 };
		if (stays(pair) && block.seats <= before.seats) return { ...time, seats: trimmed(core, row, block.seats) };
		const seats = holdSeats(core, block, row);
		if (pair.row && isSameClass) waiting.set(pair.row, followClass(core, waiting.get(pair.row) ?? [], row));
		return { ...time, seats, obstacle: seats < block.seats ? obstacleTo(core, block, row) : undefined };
	});

	for (const [row, reservations] of waiting) {
		withdraw(core, reservations);
		if (successor(row)) continue;
		const gone = wasHeld ? db.update(blockTimes).set({ skipped: true, dropped: true }) : db.delete(blockTimes);
		gone.where(eq(blockTimes.id, row.id)).run();
	}
	return { times, dropped, moved: pairs.some((pair) => !pair.time.skipped && !stays(pair)) };
}

/** A time that is under way starts now, or its unclaimed seats might be due for release at once. */
function timesToCome(plan: BlockPlan, begun: BlockTime[], now: Instant): PlannedTime[] {
	const thisMinute = now - (now % MINUTE);
	return timesOf(plan, now)
		.filter((time) => !begun.some((row) => overlaps(row, time) && (time.start <= now || !row.skipped)))
		.map((time) => ({ ...time, start: Math.max(time.start, thisMinute) }));
}

/** Gives each time the row that it continues, if any, so that calendars and reservations can follow a move. */
function paired(times: PlannedTime[], rows: BlockTime[]): Pair[] {
	const pairs = times.map((time): Pair => ({ time, row: rows.find((row) => isSame(row, time)) }));
	const reach = times.length === 1 && rows.length === 1 ? Infinity : WEEK;
	const free = new Set(rows.filter((row) => !pairs.some((pair) => pair.row === row)));
	const moves = pairs
		.filter(({ row }) => !row)
		.flatMap((pair) => [...free].map((row) => ({ pair, row, distance: Math.abs(row.start - pair.time.start) })))
		.filter(({ distance }) => distance < reach)
		.sort((a, b) => a.distance - b.distance);
	for (const { pair, row } of moves) if (!pair.row && free.delete(row)) pair.row = row;
	return pairs;
}

/** One of a day's times can be skipped by itself, which no list of dates can say. */
function isSkippedAlone(block: Block, row: BlockTime, time: Period): boolean {
	return row.skipped && isSame(row, time) && !block.skippedDates.includes(wallTimeAt(row.start, block.timeZone).date);
}

function saved({ db }: LabCore, block: Block, { time: { start, end, skipped }, row }: Pair): BlockTime {
	const values = { blockId: block.id, start, end, skipped };
	if (!row) return db.insert(blockTimes).values(values).returning().get();
	return db.update(blockTimes).set(values).where(eq(blockTimes.id, row.id)).returning().get();
}

/** Gives back the seats beyond `most` that nobody has taken, and says how many the time has then. */
function trimmed({ db }: LabCore, time: BlockTime, most: number): number {
	const count = (): number =>
		db.select({ seats: seatsOf }).from(blockTimes).where(eq(blockTimes.id, time.id)).get()?.seats ?? 0;
	const ofTime = eq(blockSeats.blockTimeId, time.id);
	const surplus = db
		.select({ id: blockSeats.computerId })
		.from(blockSeats)
		.where(ofTime)
		.limit(Math.max(0, count() - most));
	db.delete(blockSeats)
		.where(and(ofTime, inArray(blockSeats.computerId, surplus)))
		.run();
	return count();
}

function obstacleTo(core: LabCore, { ownerId, imageId }: Block, period: Period): ErrorCode {
	const booking = new Booking(core, { id: ownerId, disabled: false }, imageId, { byStaff: true });
	const { obstacle } = booking.survey(period)(period);
	return obstacle === "closed" || obstacle === "maintenance" || obstacle === "no-computers" ? obstacle : "full";
}
