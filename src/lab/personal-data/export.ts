import { and, eq, getTableColumns, or } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import * as tables from "../../db/schema/index.js";
import { NO_END } from "../../time/clock.js";
import { type Authority, found, insist } from "../manage/authority.js";

type Owned = SQLiteTable & { userId: SQLiteColumn };

/** Each table with rows of one user, and the columns of it that are theirs to see. The others hold secrets or bookkeeping. */
export const USER_TABLES: [name: string, table: Owned, shown: string[]][] = [
	[
		"reservations",
		tables.reservations,
		["id", "imageId", "computerId", "name", "start", "end", "createdAt", "connectedAt", "endedAt", "ending"],
	],
	["refusals", tables.refusals, ["at", "imageId", "reason"]],
	["waitlist", tables.waitlist, ["imageId", "start", "minutes", "joinedAt"]],
	["homes", tables.homes, ["imageId", "bytes", "changedAt"]],
	["groups", tables.groupMembers, ["groupId"]],
	["grants", tables.grants, ["nodeId", "rights", "cascade", "block"]],
	["identities", tables.identities, ["methodId", "subject"]],
	["signIns", tables.signIns, ["address", "userAgent", "createdAt", "expiresAt"]],
	["sshKeys", tables.sshKeys, ["type", "key", "comment"]],
	["apiTokens", tables.apiTokens, ["name", "createdAt", "expiresAt", "usedAt"]],
	["oneClicks", tables.oneClicks, ["name", "imageId", "minutes"]],
	["mutedMail", tables.mutedTopics, ["topic"]],
	["waitingMail", tables.outbox, ["createdAt"]],
	...[
		tables.localPasswords,
		tables.secondFactors,
		tables.invitations,
		tables.passwordResets,
		tables.calendarFeeds,
		tables.continuations,
		tables.idempotencyKeys,
	].map((table): [string, Owned, string[]] => ["", table, []]),
];

/** All that the site holds about a user, as JSON: for themselves, or for an admin. Their files are not in it. */
export function personalDataOf(by: Authority, id: number): string {
	const { db, rules } = by;
	insist(by.isAdmin || by.actor.id === id);
	const { erasedAt: _, ...account } = found(db.select().from(tables.users).where(eq(tables.users.id, id)).get());
	const rowsOf = (table: Owned, shown: string[]): unknown[] => {
		const columns = Object.entries(getTableColumns(table)).filter(([key]) => shown.includes(key));
		return db.select(Object.fromEntries(columns)).from(table).where(eq(table.userId, id)).all();
	};
	const { at, action, actorId, subjectType, subjectId } = tables.audit;
	const isAboutThem = and(eq(subjectType, "user"), eq(subjectId, id));
	const data = {
		account,
		...Object.fromEntries(USER_TABLES.flatMap(([name, table, shown]) => (name ? [[name, rowsOf(table, shown)]] : []))),
		blocks: db
			.select({ name: tables.blocks.name, note: tables.blocks.note })
			.from(tables.blocks)
			.where(eq(tables.blocks.ownerId, id))
			.all(),
		// What else an entry says may be about other people.
		audit: db
			.select({ at, action, subjectType })
			.from(tables.audit)
			.where(or(eq(actorId, id), isAboutThem))
			.all(),
	};
	const named = { imageId: rules.images, computerId: rules.computers, groupId: rules.userGroups, nodeId: rules.nodes };
	const readable = (key: string, value: unknown): unknown => {
		if (typeof value !== "number") return value;
		if (key in named) return { id: value, name: named[key as keyof typeof named].get(value)?.name };
		if (/^(at|start|end|.*At)$/.test(key)) return value === NO_END ? null : new Date(value).toISOString();
		return value;
	};
	return `${JSON.stringify(data, readable, "\t")}\n`;
}
