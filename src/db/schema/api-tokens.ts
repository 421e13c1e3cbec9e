import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";

/** What a program gives in place of its user's password. */
export const apiTokens = sqliteTable(
	"api_tokens",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		name: text().notNull(),
		digest: text().notNull().unique(),
		createdAt: integer().notNull(),
		expiresAt: integer().notNull(),
		/** Right to within an hour, so that most calls write nothing. */
		usedAt: integer(),
	},
	(table) => [index("api_tokens_user").on(table.userId)],
);

/** The reply that a request got, kept for when it is sent again under the same key. */
export const idempotencyKeys = sqliteTable(
	"idempotency_keys",
	{
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		key: text().notNull(),
		/** The digest of what was asked. */
		request: text().notNull(),
		reply: text({ mode: "json" }).notNull(),
		expiresAt: integer().notNull(),
	},
	(table) => [primaryKey({ columns: [table.userId, table.key] }), index("idempotency_keys_expiry").on(table.expiresAt)],
);
