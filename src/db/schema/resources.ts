import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";

export type Backend = "sandbox" | "booking";

export const images = sqliteTable("images", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
	prettyname: text().notNull(),
	description: text().notNull().default(""),
	usageNotes: text().notNull().default(""),
	icon: text({ enum: ["terminal", "computer", "code", "database", "chart", "flask", "pen"] })
		.notNull()
		.default("terminal"),
	os: text().notNull().default("Linux"),
	/** The back end that can build it. A booking-only computer builds nothing, and so can stand for any image. */
	backend: text().$type<Backend>().notNull(),
	platform: text().notNull().default("any"),
	minCores: integer().notNull().default(0),
	minMemoryMb: integer().notNull().default(0),
	minSpeedMhz: integer().notNull().default(0),
	minNetworkMbps: integer().notNull().default(0),
	connectMethods: text({ mode: "json" }).$type<("ssh" | "terminal")[]>().notNull().default(["ssh", "terminal"]),
	maxConcurrent: integer(),
	/** Caps a reservation's length, both when it is made and after extensions. */
	maxMinutes: integer(),
	reservable: integer({ mode: "boolean" }).notNull().default(true),
	ownerId: integer().references(() => users.id, { onDelete: "set null" }),
	deletedAt: integer(),
});

export type Image = typeof images.$inferSelect;

export const imageRevisions = sqliteTable(
	"image_revisions",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		number: integer().notNull(),
		production: integer({ mode: "boolean" }).notNull().default(false),
		comment: text().notNull().default(""),
		createdAt: integer().notNull(),
	},
	(table) => [
		uniqueIndex("image_revisions_number").on(table.imageId, table.number),
		uniqueIndex("image_revisions_production").on(table.imageId).where(sql`production = 1`),
	],
);

/** Minutes from Sunday 00:00, as `[opens, closes]`. Always open is `[0, 10080]`. */
export type WeeklyRange = [opens: number, closes: number];

export const schedules = sqliteTable("schedules", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
	timeZone: text().notNull(),
	ranges: text({ mode: "json" }).$type<WeeklyRange[]>().notNull(),
	/** Whole days in the schedule's zone, as `2031-12-25`. */
	closedDates: text({ mode: "json" }).$type<string[]>().notNull().default([]),
	ownerId: integer().references(() => users.id, { onDelete: "set null" }),
});

export type Schedule = typeof schedules.$inferSelect;

export const hosts = sqliteTable("hosts", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
	backend: text().$type<Backend>().notNull(),
	/** The least time between two reservations of one computer. */
	gapMinutes: integer().notNull(),
	/** Why the host cannot make seats and what to do about it, or null if its last check passed. */
	problem: text(),
});

export type Host = typeof hosts.$inferSelect;

export const computers = sqliteTable(
	"computers",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		name: text().notNull(),
		hostId: integer()
			.notNull()
			.references(() => hosts.id),
		/** A computer with no schedule is never open. */
		scheduleId: integer().references(() => schedules.id),
		state: text({ enum: ["available", "maintenance", "failed"] })
			.notNull()
			.default("available"),
		/** Why it is not available. */
		stateReason: text().notNull().default(""),
		platform: text().notNull().default("any"),
		cores: integer().notNull().default(1),
		memoryMb: integer().notNull().default(1024),
		speedMhz: integer().notNull().default(0),
		networkMbps: integer().notNull().default(0),
		/** How to reach a booking-only computer. Only the user who has it sees them. */
		connectionNotes: text().notNull().default(""),
		/** When its last user left. The host's gap counts from here. */
		vacatedAt: integer().notNull().default(0),
		/** Failures since its last good start. The computers with the fewest are booked first. */
		recentFailures: integer().notNull().default(0),
		ownerId: integer().references(() => users.id, { onDelete: "set null" }),
		deletedAt: integer(),
	},
	(table) => [
		uniqueIndex("computers_name").on(table.name).where(sql`deleted_at is null`),
		index("computers_host").on(table.hostId),
	],
);

export type Computer = typeof computers.$inferSelect;
