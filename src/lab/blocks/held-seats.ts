import { and, count, eq, isNull } from "drizzle-orm";
import { type Block, type BlockTime, blockSeats, blockTimes, type Hold, reservations } from "../../db/schema/index.js";
import type { Instant, Period } from "../../time/clock.js";
import { Calendar } from "../booking/calendar.js";
import { findRoom, relocate } from "../booking/reseating.js";
import type { LabCore } from "../core.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { computersOfBlock } from "./block-computers.js";

type Time = Period & Pick<BlockTime, "id">;

/** A test for the seats that are held for these times of a class, and that no member has taken. */
export function heldFor(...timeIds: number[]): (hold: Hold) => boolean {
	return ({ reservationId, blockTimeId }) => reservationId === null && timeIds.includes(blockTimeId ?? 0);
}

/** The computers that are held for one of a block's times. */
export function heldComputers({ db }: LabCore, timeId: number): Machine[] {
	const rules = rulebookOf(db);
	const rows = db.select().from(blockSeats).where(eq(blockSeats.blockTimeId, timeId)).all();
	return rows.map(({ computerId }) => rules.computers.get(computerId) as Machine);
}

/** How many seats one of a block's times has: still held, and taken by members. */
export function seatsOf(core: LabCore, timeId: number): { held: number; taken: number } {
	const ofClass = and(eq(reservations.blockTimeId, timeId), isNull(reservations.endedAt));
	const taken = core.db.select({ all: count() }).from(reservations).where(ofClass).get()?.all ?? 0;
	return { held: heldComputers(core, timeId).length, taken };
}

/** Holds computers for a time until it has the block's number of seats, or no more fit. Gives how many it has. */
export function holdSeats(core: LabCore, block: Block, time: Time): number {
	const { db } = core;
	const rules = rulebookOf(db);
	const image = rules.images.get(block.imageId);
	const { held, taken } = seatsOf(core, time.id);
	const calendar = new Calendar(core, rules, time);
	if (!image || time.end <= calendar.now || calendar.maintenanceAgainst(time)) return held + taken;

	const wanted = Math.max(0, Math.min(block.seats - held - taken, calendar.roomUnderCap(image, time)));
	const computers = computersOfBlock(core, block);
	const hold = ({ id }: Machine): unknown =>
		db.insert(blockSeats).values({ blockTimeId: time.id, computerId: id }).run();
	// A computer that is being wiped, after a member has left it, will do for the next.
	const ahead = { start: Math.max(time.start, calendar.now + 1), end: time.end };
	const free = calendar
		.free(computers, ahead)
		.filter((one) => calendar.obstacles(one, time).length === 0)
		.slice(0, wanted);
	free.forEach(hold);

	let added = free.length;
	const usable = calendar.usable(computers, time);
	for (; added < wanted; added++) {
		const room = findRoom(core, [{ start: time.start, end: time.end, computers: usable }]);
		if (!room) break;
		relocate(core, room.moves);
		room.computers.forEach(hold);
	}
	core.changed();
	return held + taken + added;
}

/** Gives the seats of a time that no member has taken back to everyone. */
export function releaseSeats({ db, changed }: LabCore, timeId: number): void {
	db.delete(blockSeats).where(eq(blockSeats.blockTimeId, timeId)).run();
	changed();
}

/** Moves the end of a time, and says whether it still has all its untaken seats. If not, roll the change back. */
export function prolongHeldSeats(core: LabCore, block: Block, time: Time, end: Instant): boolean {
	const before = heldComputers(core, time.id);
	const longer = { ...time, end };
	releaseSeats(core, time.id);
	core.db.update(blockTimes).set({ end }).where(eq(blockTimes.id, time.id)).run();

	// Their machines may have been started, so the same computers are kept where they can be.
	const calendar = new Calendar(core, rulebookOf(core.db), longer);
	for (const { id } of calendar.free(before, longer)) {
		core.db.insert(blockSeats).values({ blockTimeId: time.id, computerId: id }).run();
	}
	const seats = before.length + seatsOf(core, time.id).taken;
	return holdSeats(core, { ...block, seats }, longer) === seats;
}

/** Stops holding one seat of a time, for a member who takes it. */
export function giveUpSeat({ db }: LabCore, timeId: number, computerId: number): void {
	db.delete(blockSeats)
		.where(and(eq(blockSeats.blockTimeId, timeId), eq(blockSeats.computerId, computerId)))
		.run();
}
