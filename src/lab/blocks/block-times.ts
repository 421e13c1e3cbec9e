import { and, eq, getTableColumns, gt, inArray, type SQL, sql } from "drizzle-orm";
import { type Block, type BlockTime, blocks, blockTimes } from "../../db/schema/index.js";
import type { Instant } from "../../time/clock.js";
import { wallTimeAt } from "../../time/zones.js";
import type { LabCore } from "../core.js";

/** One of a block's times, as it stands. */
export interface HeldTime extends BlockTime {
	/** In the block's zone. */
	date: string;
	/** Those that are held for it, and those that members have now. */
	seats: number;
	/** How many members have connected to one of its seats. */
	attended: number;
}

/** For a row of `block_times`: the seats that are held for it, and those that members have now. */
export const seatsOf: SQL<number> = sql`(
	(select count(*) from block_seats where block_time_id = "block_times"."id") +
	(select count(*) from reservations where block_time_id = "block_times"."id" and ended_at is null and lead_id is null))`;

const attended: SQL<number> = sql`(select count(distinct user_id) from reservations
	where block_time_id = "block_times"."id" and connected_at is not null)`;

/** All of a block's times, in order. */
export function heldTimesOf({ db }: LabCore, block: Block): HeldTime[] {
	return db
		.select({ ...getTableColumns(blockTimes), seats: seatsOf, attended })
		.from(blockTimes)
		.where(and(eq(blockTimes.blockId, block.id), eq(blockTimes.dropped, false)))
		.orderBy(blockTimes.start)
		.all()
		.map((time) => ({ ...time, date: wallTimeAt(time.start, block.timeZone).date }));
}

/** For a row of `blocks`: the start of its first time that is neither skipped nor over, or null. */
export function nextStart(now: Instant): SQL<Instant | null> {
	return sql`(select min(start) from block_times where block_id = "blocks"."id" and not skipped and "end" > ${now})`;
}

/** The blocks that meet a condition, are accepted or requested, and have a time that is not over. */
export function liveBlocks({ db, clock }: LabCore, condition: SQL): Block[] {
	const isLive = and(inArray(blocks.status, ["requested", "accepted"]), gt(nextStart(clock.now()), 0));
	return db.select().from(blocks).where(and(isLive, condition)).all();
}
