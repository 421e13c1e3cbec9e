import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { userGroups, users } from "./people.js";
import { computers, images } from "./resources.js";

/** From and to on a wall clock, as `09:00`. An end that is not after its start is on the next day. */
export interface ClockRange {
	from: string;
	to: string;
}

/** What a block does on a night when the clocks change. Its owner is asked only if one of its times is affected. */
export interface ClockChangeRules {
	/** For a time that the clocks skip: hold it as much later as they jump, or not at all. */
	ifMissing?: "later" | "skip" | undefined;
	ifTwice?: "first" | "second" | undefined;
}

/** The pattern that a block's times come from. Dates are as `2031-03-03`, and weekdays run from Monday, 1, to 7. */
export type Recurrence = ClockChangeRules &
	(
		| { repeats: "list"; dates: (ClockRange & { date: string })[] }
		| ({ first: string; last: string; times: ClockRange[] } & (
				| { repeats: "weekly"; weekdays: number[] }
				| { repeats: "monthly"; day: number }
				| { repeats: "monthly"; weekday: number; week: number }
		  ))
	);

/** All that is asked for in a block. */
export interface BlockPlan {
	name: string;
	imageId: number;
	groupId: number;
	seats: number;
	releaseMinutes: number | null;
	timeZone: string;
	recurrence: Recurrence;
	skippedDates: string[];
	note: string;
}

export const blocks = sqliteTable(
	"blocks",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		name: text().notNull(),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		/** Null once the group is deleted, which it can be only after the block is over. */
		groupId: integer().references(() => userGroups.id, { onDelete: "set null" }),
		ownerId: integer()
			.notNull()
			.references(() => users.id),
		seats: integer().notNull(),
		status: text({ enum: ["requested", "accepted", "rejected", "completed", "deleted"] }).notNull(),
		/** Whether it may also hold computers that neither its owner nor its group could reserve. */
		anyComputer: integer({ mode: "boolean" }).notNull().default(false),
		/** How long after a start the seats that nobody has taken go back to everyone. Null keeps them to the end. */
		releaseMinutes: integer(),
		/** The zone in which it recurs. */
		timeZone: text().notNull(),
		recurrence: text({ mode: "json" }).$type<Recurrence>().notNull(),
		skippedDates: text({ mode: "json" }).$type<string[]>().notNull().default([]),
		/** From its owner, to whoever decides. */
		note: text().notNull().default(""),
		/** From whoever decided last, to its owner. */
		reason: text().notNull().default(""),
		/** A change that waits for approval. Meanwhile the block stays as it was accepted. */
		proposal: text({ mode: "json" }).$type<BlockPlan>(),
	},
	(table) => [index("blocks_group").on(table.groupId), index("blocks_image").on(table.imageId)],
);

export type Block = typeof blocks.$inferSelect;

export const blockTimes = sqliteTable(
	"block_times",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		blockId: integer()
			.notNull()
			.references(() => blocks.id, { onDelete: "cascade" }),
		start: integer().notNull(),
		end: integer().notNull(),
		skipped: integer({ mode: "boolean" }).notNull().default(false),
		/** Whether a change took it out of the block. It stays, as skipped, so that calendars learn of that. */
		dropped: integer({ mode: "boolean" }).notNull().default(false),
		/** Whether any seat is held for it. Triggers keep this. */
		holding: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [
		index("block_times_block").on(table.blockId, table.start),
		index("block_times_holding").on(table.start).where(sql`holding = 1`),
		index("block_times_end").on(table.end),
		check("block_times_period", sql`start < "end"`),
	],
);

export type BlockTime = typeof blockTimes.$inferSelect;

/** A computer that is held for one of a block's times, and that no member has taken. */
export const blockSeats = sqliteTable(
	"block_seats",
	{
		blockTimeId: integer()
			.notNull()
			.references(() => blockTimes.id, { onDelete: "cascade" }),
		computerId: integer()
			.notNull()
			.references(() => computers.id),
	},
	(table) => [
		primaryKey({ columns: [table.blockTimeId, table.computerId] }),
		index("block_seats_computer").on(table.computerId),
	],
);
