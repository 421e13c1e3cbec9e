import { sql } from "drizzle-orm";
import {
	type AnySQLiteColumn,
	check,
	index,
	integer,
	primaryKey,
	sqliteTable,
	text,
	uniqueIndex,
} from "drizzle-orm/sqlite-core";
import { userGroups, users } from "./people.js";

/** What a user or a user group can hold at a node. */
export type Privilege =
	| "imageCheckOut"
	| "imageAdmin"
	| "serverCheckOut"
	| "computerAdmin"
	| "scheduleAdmin"
	| "groupAdmin"
	| "nodeAdmin"
	| "userGrant"
	| "resourceGrant";

/** What a resource group can hold at a node. */
export type Attribute = "available" | "administer" | "manageGroup" | "manageMapping";

export type ResourceType = "image" | "computer" | "schedule";

export const nodes = sqliteTable(
	"nodes",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		/** Null at the root. */
		parentId: integer().references((): AnySQLiteColumn => nodes.id, { onDelete: "cascade" }),
		name: text().notNull(),
	},
	(table) => [uniqueIndex("nodes_name").on(table.parentId, table.name)],
);

const placeInTree = {
	nodeId: integer()
		.notNull()
		.references(() => nodes.id, { onDelete: "cascade" }),
	cascade: integer({ mode: "boolean" }).notNull().default(false),
	block: integer({ mode: "boolean" }).notNull().default(false),
};

/** What one user, or one user group, holds at one node. */
export const grants = sqliteTable(
	"grants",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		...placeInTree,
		userId: integer().references(() => users.id, { onDelete: "cascade" }),
		groupId: integer().references(() => userGroups.id, { onDelete: "cascade" }),
		rights: text({ mode: "json" }).$type<Privilege[]>().notNull(),
	},
	(table) => [
		uniqueIndex("grants_user").on(table.userId, table.nodeId),
		uniqueIndex("grants_group").on(table.groupId, table.nodeId),
		index("grants_node").on(table.nodeId),
		check("grants_one_subject", sql`(user_id is null) <> (group_id is null)`),
	],
);

export const resourceGroups = sqliteTable(
	"resource_groups",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		type: text().$type<ResourceType>().notNull(),
		name: text().notNull(),
		ownerGroupId: integer().references(() => userGroups.id, { onDelete: "set null" }),
	},
	(table) => [uniqueIndex("resource_groups_name").on(table.type, table.name)],
);

export const resourceGroupMembers = sqliteTable(
	"resource_group_members",
	{
		groupId: integer()
			.notNull()
			.references(() => resourceGroups.id, { onDelete: "cascade" }),
		/** An image, a computer or a schedule: the group's type says which. */
		resourceId: integer().notNull(),
	},
	(table) => [
		primaryKey({ columns: [table.groupId, table.resourceId] }),
		index("resource_group_members_resource").on(table.resourceId),
	],
);

/** What one resource group holds at one node. */
export const attachments = sqliteTable(
	"attachments",
	{
		...placeInTree,
		groupId: integer()
			.notNull()
			.references(() => resourceGroups.id, { onDelete: "cascade" }),
		rights: text({ mode: "json" }).$type<Attribute[]>().notNull(),
	},
	(table) => [primaryKey({ columns: [table.groupId, table.nodeId] }), index("attachments_node").on(table.nodeId)],
);

/** The images of one group may run on the computers of another. */
export const mappings = sqliteTable(
	"mappings",
	{
		imageGroupId: integer()
			.notNull()
			.references(() => resourceGroups.id, { onDelete: "cascade" }),
		computerGroupId: integer()
			.notNull()
			.references(() => resourceGroups.id, { onDelete: "cascade" }),
	},
	(table) => [primaryKey({ columns: [table.imageGroupId, table.computerGroupId] })],
);

export type TreeNode = typeof nodes.$inferSelect;
export type ResourceGroup = typeof resourceGroups.$inferSelect;
