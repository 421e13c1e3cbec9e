import { and, eq, gt, lt, sql } from "drizzle-orm";
import { type Db, prepared } from "../../db/connection.js";
import { type Block, blocks, blockTimes } from "../../db/schema/index.js";
import { type Instant, MINUTE, type Period } from "../../time/clock.js";
import type { Rights } from "../privileges/rights.js";

/** One time of an accepted block, as a member of its group sees it. */
export interface Lesson extends Period {
	id: number;
	block: Block;
	/** How many of its seats are still held. */
	held: number;
	/** The member's live reservation for it. */
	reservationId: number | null;
}

const ofGroups = prepared((db) =>
	db
		.select({
			id: blockTimes.id,
			start: blockTimes.start,
			end: blockTimes.end,
			block: blocks,
			held: sql<number>`(select count(*) from block_seats where block_time_id = block_times.id)`,
			reservationId: sql<number | null>`(select id from reservations
				where block_time_id = block_times.id and user_id = ${sql.placeholder("userId")} and ended_at is null)`,
		})
		.from(blocks)
		.crossJoin(blockTimes)
		.where(
			and(
				sql`${blocks.groupId} in (select value from json_each(${sql.placeholder("groups")}))`,
				eq(blocks.status, "accepted"),
				eq(blockTimes.blockId, blocks.id),
				eq(blockTimes.skipped, false),
				lt(blockTimes.start, sql.placeholder("end")),
				gt(blockTimes.end, sql.placeholder("start")),
			),
		)
		.orderBy(blockTimes.start),
);

/** A user's lessons that overlap a period, in order. */
export function lessonsOf(db: Db, { user, groups }: Rights, { start, end }: Period): Lesson[] {
	return ofGroups(db).all({ userId: user.id, groups: JSON.stringify(groups.map(({ id }) => id)), start, end });
}

/** When the seats that nobody has taken go back to everyone. */
export function releaseTime({ start, end }: Period, { releaseMinutes }: Pick<Block, "releaseMinutes">): Instant {
	return releaseMinutes === null ? end : Math.min(end, start + releaseMinutes * MINUTE);
}
