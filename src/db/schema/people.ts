import { sql } from "drizzle-orm";
import {
	type AnySQLiteColumn,
	index,
	integer,
	primaryKey,
	sqliteTable,
	text,
	uniqueIndex,
} from "drizzle-orm/sqlite-core";

export const affiliations = sqliteTable("affiliations", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
});

export const users = sqliteTable(
	"users",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		affiliationId: integer()
			.notNull()
			.references(() => affiliations.id),
		/** In lower case. */
		login: text().notNull(),
		firstName: text().notNull().default(""),
		lastName: text().notNull().default(""),
		email: text().notNull().default(""),
		/** Null means the site's zone. */
		timeZone: text(),
		adminLevel: text({ enum: ["none", "full", "developer"] })
			.notNull()
			.default("none"),
		disabled: integer({ mode: "boolean" }).notNull().default(false),
		createdAt: integer().notNull(),
	},
	(table) => [uniqueIndex("users_login").on(table.login, table.affiliationId)],
);

export type User = typeof users.$inferSelect;

/** Apart from `users`, so that no hash travels with a user to a template or a log. */
export const localPasswords = sqliteTable("local_passwords", {
	userId: integer()
		.primaryKey()
		.references(() => users.id, { onDelete: "cascade" }),
	hash: text().notNull(),
});

export const signIns = sqliteTable(
	"sign_ins",
	{
		/** The SHA-256 of the cookie's value, so that a copy of the database signs nobody in. */
		id: text().primaryKey(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		address: text().notNull(),
		userAgent: text().notNull(),
		createdAt: integer().notNull(),
		expiresAt: integer().notNull(),
	},
	(table) => [index("sign_ins_user").on(table.userId), index("sign_ins_expiry").on(table.expiresAt)],
);

export const userGroups = sqliteTable(
	"user_groups",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		affiliationId: integer().references(() => affiliations.id),
		name: text().notNull(),
		/** Marks the built-in group that holds every user without listing them. */
		everyone: integer({ mode: "boolean" }).notNull().default(false),
		ownerId: integer().references(() => users.id, { onDelete: "set null" }),
		editorGroupId: integer().references((): AnySQLiteColumn => userGroups.id, { onDelete: "set null" }),
		// A null limit is one that this group does not set.
		initialMinutes: integer(),
		totalMinutes: integer(),
		extensionMinutes: integer(),
		atOnce: integer(),
	},
	(table) => [
		uniqueIndex("user_groups_name").on(table.name, table.affiliationId),
		uniqueIndex("user_groups_everyone").on(table.everyone).where(sql`everyone = 1`),
	],
);

export const groupMembers = sqliteTable(
	"group_members",
	{
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		groupId: integer()
			.notNull()
			.references(() => userGroups.id, { onDelete: "cascade" }),
	},
	(table) => [primaryKey({ columns: [table.userId, table.groupId] }), index("group_members_group").on(table.groupId)],
);

/** Site-wide permissions, which lie outside the tree. */
export const groupPermissions = sqliteTable(
	"group_permissions",
	{
		groupId: integer()
			.notNull()
			.references(() => userGroups.id, { onDelete: "cascade" }),
		permission: text().notNull(),
	},
	(table) => [primaryKey({ columns: [table.groupId, table.permission] })],
);
