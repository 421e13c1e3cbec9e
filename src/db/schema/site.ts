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
