import { sql } from "drizzle-orm";
import {
	type AnySQLiteColumn,
	check,
	index,
	integer,
	primaryKey,
	sqliteTable,
	sqliteView,
	text,
} from "drizzle-orm/sqlite-core";
import { blockTimes } from "./blocks.js";
import { userGroups, users } from "./people.js";
import { computers, imageRevisions, images } from "./resources.js";

/** How a reservation came to its end. "withdrawn" is by staff. */
export type Ending = "cancelled" | "released" | "finished" | "unclaimed" | "idle" | "failed" | "withdrawn" | "captured";

export const reservations = sqliteTable(
	"reservations",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		userId: integer()
			.notNull()
			.references(() => users.id),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		revisionId: integer()
			.notNull()
			.references(() => imageRevisions.id),
		/** Staff try a revision of their choice, or change one to capture the next. A server has a name, and can be shared. */
		purpose: text({ enum: ["use", "trial", "capture", "server"] })
			.notNull()
			.default("use"),
		/** Provisional until the reservation starts. */
		computerId: integer()
			.notNull()
			.references(() => computers.id),
		start: integer().notNull(),
		/** `NO_END` for a server that runs until someone ends it. */
		end: integer().notNull(),
		createdAt: integer().notNull(),
		/** For a further machine of an image that has several: the reservation of the main one, which it follows. */
		leadId: integer().references((): AnySQLiteColumn => reservations.id, { onDelete: "cascade" }),
		/** The class whose held seat it took. */
		blockTimeId: integer().references(() => blockTimes.id, { onDelete: "set null" }),
		/** A server's. */
		name: text().notNull().default(""),
		/** Those who may connect to a server, and also restart, extend and end it. */
		adminGroupId: integer().references(() => userGroups.id, { onDelete: "set null" }),
		/** Those who may connect to a server. */
		loginGroupId: integer().references(() => userGroups.id, { onDelete: "set null" }),
		/** Whether it lasts even if nobody is connected. */
		unattended: integer({ mode: "boolean" }).notNull().default(false),
		/** When its present seat became usable. Null while it waits for one. */
		readyAt: integer(),
		/** When its first seat became usable. */
		firstReadyAt: integer(),
		/** It is released at this time unless someone has connected. */
		connectBy: integer(),
		connectedAt: integer(),
		/** Set while nobody is connected any longer, if the image has an idle limit. It is released at this time. */
		idleUntil: integer(),
		/** When it lost its seat, or its place in a queue. Null if it has waited only since its start. */
		unseatedAt: integer(),
		/** Sealed. Each seat has its own. */
		password: text(),
		ending: text().$type<Ending>(),
		/** Null while the reservation holds its computer. */
		endedAt: integer(),
		/** How far its hours are in the statistics. Null if none are yet. */
		talliedUntil: integer(),
		/** Whether all of it is in the statistics. From then on the row can go without changing them. */
		tallied: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [
		index("reservations_user").on(table.userId, table.endedAt, table.imageId),
		index("reservations_live_computer").on(table.computerId, table.end).where(sql`ended_at is null`),
		index("reservations_live_image").on(table.imageId, table.end).where(sql`ended_at is null`),
		index("reservations_live_start").on(table.start).where(sql`ended_at is null`),
		index("reservations_unready").on(table.start).where(sql`ended_at is null and ready_at is null`),
		index("reservations_past").on(table.endedAt).where(sql`ended_at is not null`),
		index("reservations_past_computer").on(table.computerId, table.endedAt).where(sql`ended_at is not null`),
		index("reservations_lead").on(table.leadId).where(sql`lead_id is not null`),
		index("reservations_class").on(table.blockTimeId).where(sql`block_time_id is not null`),
		index("reservations_live_servers").on(table.start).where(sql`purpose = 'server' and ended_at is null`),
		index("reservations_untallied").on(table.start).where(sql`ended_at is not null and tallied = 0`),
		check("reservations_period", sql`start < "end"`),
		check("reservations_ending", sql`(ending is null) = (ended_at is null)`),
	],
);

export type Reservation = typeof reservations.$inferSelect;

/** What is being done to a running seat. Nobody can enter it meanwhile. */
export type SeatTask = "admit" | "reboot" | "capture";

/** What a back end makes on a computer. The row goes only when the stop is confirmed, and a computer has one. */
export const seats = sqliteTable(
	"seats",
	{
		/** Gives the order of a host's queue. */
		id: integer().primaryKey({ autoIncrement: true }),
		/** Random, and part of the label that the back end puts on what it makes. */
		name: text().notNull().unique(),
		computerId: integer()
			.notNull()
			.unique()
			.references(() => computers.id),
		/** Null for a spare: a seat that is started before anyone has it. */
		reservationId: integer().references(() => reservations.id),
		revisionId: integer()
			.notNull()
			.references(() => imageRevisions.id),
		/** How it is built. */
		plan: text({ mode: "json" }).$type<unknown>().notNull(),
		/** Nothing exists yet of a queued seat. */
		phase: text({ enum: ["queued", "starting", "running", "stopping"] }).notNull(),
		task: text().$type<SeatTask>(),
		/** What changed, in the words of whoever asked for a capture. */
		comment: text().notNull().default(""),
		/** Whatever the provisioner needs to find the seat again. Null until its start has returned. */
		state: text({ mode: "json" }).$type<unknown>(),
		/** The account that an RDP server in it takes the password for, if it asks for one. */
		account: text(),
	},
	(table) => [index("seats_reservation").on(table.reservationId), index("seats_phase").on(table.phase)],
);

export type Seat = typeof seats.$inferSelect;

/** A seat would not start, vanished, was rebuilt by staff or by its user, or could not be captured. */
export type FailureKind = "start" | "lost" | "reload" | "reinstall" | "capture";

export const seatFailures = sqliteTable(
	"seat_failures",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		/** Null for a spare. */
		reservationId: integer().references(() => reservations.id, { onDelete: "cascade" }),
		revisionId: integer()
			.notNull()
			.references(() => imageRevisions.id),
		computerId: integer()
			.notNull()
			.references(() => computers.id),
		kind: text().$type<FailureKind>().notNull(),
		detail: text().notNull(),
		at: integer().notNull(),
	},
	(table) => [
		index("seat_failures_reservation").on(table.reservationId, table.at),
		index("seat_failures_time").on(table.at),
		index("seat_failures_computer").on(table.computerId),
	],
);

/** What a user keeps of one image between reservations. The files themselves are in the data folder. */
export const homes = sqliteTable(
	"homes",
	{
		userId: integer()
			.notNull()
			.references(() => users.id),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		/** The room that its files take in a seat. */
		bytes: integer().notNull().default(0),
		/** When a change was last saved. */
		changedAt: integer(),
		/** What could not be saved the last time, for its owner to read. */
		problem: text(),
	},
	(table) => [primaryKey({ columns: [table.userId, table.imageId] })],
);

/** Someone who waits for a seat. The row goes when they get one, leave, or its time has passed. */
export const waitlist = sqliteTable(
	"waitlist",
	{
		/** Gives the order. */
		id: integer().primaryKey({ autoIncrement: true }),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		/** Null for as soon as there is a seat. */
		start: integer(),
		minutes: integer().notNull(),
		joinedAt: integer().notNull(),
		/** When they stop waiting. */
		until: integer().notNull(),
	},
	(table) => [index("waitlist_user").on(table.userId), index("waitlist_image").on(table.imageId)],
);

export type WaitlistEntry = typeof waitlist.$inferSelect;

/** The latest change to each computer's holds or seat. Triggers write it, so that a copy in memory can catch up. */
export const computerChanges = sqliteTable("computer_changes", {
	id: integer().primaryKey({ autoIncrement: true }),
	computerId: integer().notNull().unique(),
});

/** Every claim on a computer, by a live reservation or by a block. Triggers keep them from overlapping. */
export const holds = sqliteView("holds", {
	computerId: integer().notNull(),
	imageId: integer().notNull(),
	start: integer().notNull(),
	end: integer().notNull(),
	/** Null for a block's seat, as is `userId`. */
	reservationId: integer(),
	userId: integer(),
	/** The class that the seat is held for, or that the reservation took it from. */
	blockTimeId: integer(),
	leadId: integer(),
}).existing();

export type Hold = typeof holds.$inferSelect;
