import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";
import { images } from "./resources.js";

/** A new reservation that was asked for, and not given. */
export const refusals = sqliteTable(
	"refusals",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		at: integer().notNull(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		/** A code from the error catalogue. */
		reason: text().notNull(),
		/** Whether it is in the statistics. From then on the row can go without changing them. */
		tallied: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [index("refusals_time").on(table.at), index("refusals_untallied").on(table.at).where(sql`tallied = 0`)],
);

/** What statistics can be about, besides the whole site. */
export const PARTS = ["image", "group", "affiliation"] as const;

export type Part = (typeof PARTS)[number];

/** Tallies name no user and refer to no other table, so that they outlive the rows that they were made from. */
const subjectAndDay = {
	scope: text().$type<Part | "site">().notNull(),
	/** 0 for the site. */
	subjectId: integer().notNull(),
	/** Days from 1 January 1970, by the calendar of the site's zone. */
	day: integer().notNull(),
};

/** The figures of one subject over `span` days, from `day` on. */
export const tallies = sqliteTable(
	"tallies",
	{
		...subjectAndDay,
		span: integer().notNull(),
		reservations: integer().notNull(),
		heldMs: integer().notNull(),
		peak: integer().notNull(),
		noShows: integer().notNull(),
		failed: integer().notNull(),
		/** How many reservations got a seat, and how long they waited for it together. */
		readied: integer().notNull(),
		waitedMs: integer().notNull(),
		refused: integer().notNull(),
		/** The refusals for lack of seats. */
		turnedAway: integer().notNull(),
	},
	(table) => [primaryKey({ columns: [table.scope, table.span, table.day, table.subjectId] })],
);

/** At a time, the number of seats in use changes by so many. */
export type Step = [at: number, change: number];

/** Numbers by key. A key whose number is 0 is left out. */
export type Counts = Record<string, number>;

/** What one subject's day looked like. */
export const tallyDays = sqliteTable(
	"tally_days",
	{
		...subjectAndDay,
		/** The most seats in use at once, by the hour on the wall clock. */
		peaks: text({ mode: "json" }).$type<Counts>().notNull(),
		/** Reservations, by the band of their time to ready. */
		waits: text({ mode: "json" }).$type<Counts>().notNull(),
		/** Refusals, by their code. */
		reasons: text({ mode: "json" }).$type<Counts>().notNull(),
		/** Peaks cannot be added up, so these are kept to work them out anew. Last, as it is long and no report reads it. */
		steps: text({ mode: "json" }).$type<Step[]>().notNull(),
	},
	(table) => [primaryKey({ columns: [table.scope, table.day, table.subjectId] })],
);
