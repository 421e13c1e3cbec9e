import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { affiliations, users } from "./people.js";

/** One row, written when the database is set up. */
export const site = sqliteTable("site", {
	/** Random, and on every seat. A new database has a new label, and so never takes another's seats for orphans. */
	label: text().primaryKey(),
	localAffiliationId: integer()
		.notNull()
		.references(() => affiliations.id),
	/** Triggers set a new random value whenever the privilege tree or a resource changes. */
	rulesVersion: text().notNull().default(""),
	/** Likewise, whenever it may have changed which computers are free. */
	holdsVersion: text().notNull().default(""),
});

export const continuations = sqliteTable(
	"continuations",
	{
		id: text().primaryKey(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		/** The id of the continuation that started the sequence; its own if it did. */
		sequenceId: text().notNull(),
		mode: text().notNull(),
		/** JSON. */
		data: text().notNull(),
		multicall: integer({ mode: "boolean" }).notNull(),
		fingerprint: text().notNull(),
		/** No token that names this row expires later than this. */
		keepUntil: integer().notNull(),
		offeredAt: integer().notNull(),
	},
	(table) => [
		uniqueIndex("continuations_fingerprint").on(table.userId, table.fingerprint),
		index("continuations_sequence").on(table.sequenceId),
		index("continuations_expiry").on(table.keepUntil),
	],
);

/** Something's state as a person would read it, by label. */
export type Snapshot = Record<string, string>;

export const SUBJECT_TYPES = [
	"user",
	"user group",
	"resource group",
	"node",
	"image",
	"computer",
	"host",
	"schedule",
	"reservation",
	"affiliation",
	"block",
	"maintenance",
	"announcement",
] as const;

export type SubjectType = (typeof SUBJECT_TYPES)[number];

/** Names are copied in, so that an entry still reads true after a rename or a delete. */
export const audit = sqliteTable(
	"audit",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		at: integer().notNull(),
		/** Null for the command line. */
		actorId: integer(),
		actor: text().notNull(),
		action: text().notNull(),
		subjectType: text().$type<SubjectType>().notNull(),
		subjectId: integer().notNull(),
		subject: text().notNull(),
		/** Only what differs between the two. */
		before: text({ mode: "json" }).$type<Snapshot>().notNull(),
		after: text({ mode: "json" }).$type<Snapshot>().notNull(),
	},
	(table) => [
		index("audit_time").on(table.at),
		index("audit_actor").on(table.actorId, table.at),
		index("audit_type").on(table.subjectType, table.at),
		index("audit_subject").on(table.subjectId, table.subjectType, table.at),
	],
);

export type AuditEntry = typeof audit.$inferSelect;
