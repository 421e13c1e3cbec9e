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
import { skins } from "./skins.js";

export const affiliations = sqliteTable("affiliations", {
	id: integer().primaryKey({ autoIncrement: true }),
	/** What `carrel.toml` and `login@Name` know it by. The name that users see is in its skin. */
	name: text().notNull().unique(),
	skinId: text().references(() => skins.id),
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
		/** In lower case. */
		email: text().notNull().default(""),
		/** Null means the site's zone. */
		timeZone: text(),
		adminLevel: text({ enum: ["none", "full", "developer"] })
			.notNull()
			.default("none"),
		disabled: integer({ mode: "boolean" }).notNull().default(false),
		createdAt: integer().notNull(),
		/** When someone first signed in to it. From then on it is never joined with another account. */
		firstUsedAt: integer(),
		/** An erased user's row stays, emptied, so that their past reservations belong to nobody. */
		erasedAt: integer(),
	},
	(table) => [
		uniqueIndex("users_login").on(table.login, table.affiliationId),
		index("users_email").on(table.email),
		index("users_last_name").on(sql`last_name collate nocase`),
		index("users_admins").on(table.id).where(sql`admin_level <> 'none'`),
	],
);

export type User = typeof users.$inferSelect;

/** Apart from `users`, so that no hash travels with a user to a template or a log. */
export const localPasswords = sqliteTable("local_passwords", {
	userId: integer()
		.primaryKey()
		.references(() => users.id, { onDelete: "cascade" }),
	hash: text().notNull(),
});

/** An authenticator app's key. */
export const secondFactors = sqliteTable("second_factors", {
	userId: integer()
		.primaryKey()
		.references(() => users.id, { onDelete: "cascade" }),
	/** Sealed. */
	secret: text().notNull(),
	/** The time step of the last code that was taken. None is taken twice. */
	lastStep: integer().notNull(),
});

export const recoveryCodes = sqliteTable(
	"recovery_codes",
	{
		userId: integer()
			.notNull()
			.references(() => secondFactors.userId, { onDelete: "cascade" }),
		digest: text().notNull(),
	},
	(table) => [primaryKey({ columns: [table.userId, table.digest] })],
);

/** Who a user is at the provider of a sign-in method. */
export const identities = sqliteTable(
	"identities",
	{
		methodId: text().notNull(),
		subject: text().notNull(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
	},
	(table) => [
		primaryKey({ columns: [table.methodId, table.subject] }),
		uniqueIndex("identities_user").on(table.userId, table.methodId),
	],
);

/** The digest of an answer from another site, for as long as it could be replayed. */
export const spentAnswers = sqliteTable("spent_answers", {
	id: text().primaryKey(),
	until: integer().notNull(),
});

export const signIns = sqliteTable(
	"sign_ins",
	{
		/** The SHA-256 of the cookie's value, so that a copy of the database signs nobody in. */
		id: text().primaryKey(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		/** Set while an admin sees the site as this other user does. */
		viewingAsId: integer().references(() => users.id, { onDelete: "set null" }),
		address: text().notNull(),
		userAgent: text().notNull(),
		createdAt: integer().notNull(),
		expiresAt: integer().notNull(),
	},
	(table) => [index("sign_ins_user").on(table.userId), index("sign_ins_expiry").on(table.expiresAt)],
);

/** What a group can allow its members across the site, outside the tree. */
export type Permission =
	| "lookUpUsers"
	| "manageUsers"
	| "manageReservations"
	| "setLimits"
	| "viewAudit"
	| "manageBlocks"
	| "viewReports"
	| "postNotices"
	| "manageSyncedGroups"
	| "anyLength"
	| "stayUnattended"
	| "delegateFreely";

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
		weeklyHours: integer(),
		/** Where its members come from, in VCL's terms. Only VCL's API tells the three apart. */
		kind: text({ enum: ["custom", "course roll", "federated"] })
			.notNull()
			.default("custom"),
		permissions: text({ mode: "json" }).$type<Permission[]>().notNull().default([]),
	},
	(table) => [
		uniqueIndex("user_groups_name").on(table.name, table.affiliationId),
		uniqueIndex("user_groups_everyone").on(table.everyone).where(sql`everyone = 1`),
		index("user_groups_order").on(sql`name collate nocase`),
		index("user_groups_owner").on(table.ownerId),
		index("user_groups_editors").on(table.editorGroupId),
	],
);

export type UserGroup = typeof userGroups.$inferSelect;

export const groupMembers = sqliteTable(
	"group_members",
	{
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		groupId: integer()
			.notNull()
			.references(() => userGroups.id, { onDelete: "cascade" }),
		/** The sign-in method that made it, and will end it. Null if it was made by hand. */
		methodId: text(),
	},
	(table) => [
		primaryKey({ columns: [table.userId, table.groupId] }),
		index("group_members_group").on(table.groupId, table.userId),
	],
);

export const sshKeys = sqliteTable(
	"ssh_keys",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		type: text().notNull(),
		/** The public key in SSH's wire format, as base64. */
		key: text().notNull(),
		comment: text().notNull(),
	},
	(table) => [uniqueIndex("ssh_keys_key").on(table.userId, table.key)],
);

/** A chance to choose a password. Its link is the id, sealed. */
export const invitations = sqliteTable("invitations", {
	id: text().primaryKey(),
	userId: integer()
		.notNull()
		.unique()
		.references(() => users.id, { onDelete: "cascade" }),
	expiresAt: integer().notNull(),
});
