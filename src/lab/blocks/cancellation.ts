import { eq } from "drizzle-orm";
import { type Block, type BlockTime, blocks, blockTimes, groupMembers, type Snapshot } from "../../db/schema/index.js";
import type { News } from "../../notify/news.js";
import { tell } from "../../notify/outbox.js";
import type { Period } from "../../time/clock.js";
import { wallTimeAt } from "../../time/zones.js";
import type { AuditSubject, Authority } from "../manage/authority.js";
import { heldTimesOf } from "./block-times.js";
import { setAside, withdraw } from "./class-reservations.js";
import { releaseSeats } from "./held-seats.js";
import { planOf, skipping } from "./plan.js";

/** How the audit names a block. */
export function blockSubject({ id, name }: Block): AuditSubject {
	return { type: "block", id, name };
}

/** Tells a block's owner and, if they have been promised seats, its members. Whoever made the change knows already. */
export function tellClass(by: Authority, block: Block, news: News): void {
	const ofGroup = eq(groupMembers.groupId, block.groupId ?? 0);
	const members = block.status === "accepted" ? by.db.select().from(groupMembers).where(ofGroup).all() : [];
	const people = new Set([block.ownerId, ...members.map(({ userId }) => userId)]);
	people.delete(by.actor.id);
	tell(by.core, [...people], news);
}

/** Leaves out one of a block's times, within a change. It checks no right. */
export function skipTime(by: Authority, time: Period & Pick<BlockTime, "id" | "blockId">, reason = ""): void {
	const { db, core } = by;
	const id = time.blockId;
	const block = db.select().from(blocks).where(eq(blocks.id, id)).get() as Block;
	withdraw(core, setAside(core, time.id));
	releaseSeats(core, time.id);
	db.update(blockTimes).set({ skipped: true }).where(eq(blockTimes.id, time.id)).run();

	const { date, time: from } = wallTimeAt(time.start, block.timeZone);
	if (heldTimesOf(core, block).every((other) => other.date !== date || other.skipped)) {
		const { skippedDates } = skipping(planOf(block), [date]);
		const proposal = block.proposal && skipping(block.proposal, [date]);
		db.update(blocks).set({ skippedDates, proposal }).where(eq(blocks.id, id)).run();
	}
	const only = { start: time.start, end: time.end };
	tellClass(by, block, { kind: "block cancelled", blockId: id, only, ...(reason && { reason }) });
	by.record("skipped a time of", blockSubject(block), { after: { Skipped: `${date} ${from}`, Reason: reason } });
}

/** Cancels all that is still to come of a block, within a change. It checks no right. */
export function cancelBlock(by: Authority, block: Block, before: Snapshot = {}): void {
	const { core } = by;
	for (const time of heldTimesOf(core, block).filter(({ end }) => end > core.clock.now())) {
		withdraw(core, setAside(core, time.id));
		releaseSeats(core, time.id);
	}
	by.db.update(blocks).set({ status: "deleted", proposal: null }).where(eq(blocks.id, block.id)).run();
	tellClass(by, block, { kind: "block cancelled", blockId: block.id });
	by.record("cancelled", blockSubject(block), { before });
}
