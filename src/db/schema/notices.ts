import { sql } from "drizzle-orm";
import { check, index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { reservations } from "./bookings.js";
import { users } from "./people.js";

/** A time in which the lab is not to be used. */
export const maintenanceWindows = sqliteTable(
	"maintenance_windows",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		start: integer().notNull(),
		end: integer().notNull(),
		message: text().notNull(),
		/** How long before its start everyone is told. */
		announceHours: integer().notNull(),
		/** Whether reservations may run through it. None may start in it, either way. */
		letsRun: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [index("maintenance_windows_end").on(table.end), check("maintenance_windows_period", sql`start < "end"`)],
);

export type MaintenanceWindow = typeof maintenanceWindows.$inferSelect;

/** A message at the top of every page. */
export const announcements = sqliteTable(
	"announcements",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		start: integer().notNull(),
		/** `NO_END` if it stays until it is deleted. */
		end: integer().notNull(),
		message: text().notNull(),
		/** Whether it is also shown before sign-in. */
		isPublic: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [index("announcements_end").on(table.end), check("announcements_period", sql`start < "end"`)],
);

export type Announcement = typeof announcements.$inferSelect;

const user = () =>
	integer()
		.notNull()
		.references(() => users.id, { onDelete: "cascade" });

/** News that is still to be mailed. Its words are chosen only when it is sent, so no link's secret is stored. */
export const outbox = sqliteTable(
	"outbox",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		userId: user(),
		news: text({ mode: "json" }).$type<unknown>().notNull(),
		createdAt: integer().notNull(),
		dueAt: integer().notNull(),
		failures: integer().notNull().default(0),
	},
	(table) => [index("outbox_due").on(table.dueAt), index("outbox_user").on(table.userId)],
);

/** The kinds of mail that a user can do without. */
export const MAIL_TOPICS = ["ready", "ending", "waitlist", "reservations", "decisions", "classes"] as const;

export type MailTopic = (typeof MAIL_TOPICS)[number];

export const mutedTopics = sqliteTable(
	"muted_topics",
	{ userId: user(), topic: text({ enum: MAIL_TOPICS }).notNull() },
	(table) => [primaryKey({ columns: [table.userId, table.topic] })],
);

/** The end of which a reservation's user has been warned. An extension brings a new warning. */
export const reminders = sqliteTable("reminders", {
	reservationId: integer()
		.primaryKey()
		.references(() => reservations.id, { onDelete: "cascade" }),
	end: integer().notNull(),
});

/** A chance to replace a forgotten password. Its link is the id, sealed. */
export const passwordResets = sqliteTable("password_resets", {
	id: text().primaryKey(),
	userId: user().unique(),
	/** A digest of the password's hash and of the address. A change of either closes the link. */
	stamp: text().notNull(),
	timesAsked: integer().notNull(),
	expiresAt: integer().notNull(),
});

/** The secret in the address of a user's calendar. */
export const calendarFeeds = sqliteTable("calendar_feeds", {
	userId: user().primaryKey(),
	/** To find it by. */
	digest: text().notNull().unique(),
	/** To show it again. */
	sealed: text().notNull(),
});

/** Triggers count the changes that a calendar would show, as calendars take only a newer version of an event. */
export const eventChanges = sqliteTable(
	"event_changes",
	{
		kind: text({ enum: ["reservation", "block", "block time"] }).notNull(),
		id: integer().notNull(),
		count: integer().notNull(),
	},
	(table) => [primaryKey({ columns: [table.kind, table.id] })],
);
