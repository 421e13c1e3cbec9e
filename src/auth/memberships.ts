import { and, eq, not, sql } from "drizzle-orm";
import { among } from "../db/conditions.js";
import type { Db } from "../db/connection.js";
import { groupMembers, type UserGroup, userGroups } from "../db/schema/index.js";
import type { RuledGroup } from "./group-rules.js";
import type { ConfiguredMethod } from "./methods/methods.js";

/** What a rule's group comes to. One that does not exist is made. */
export interface Joining extends RuledGroup {
	group: UserGroup | undefined;
	/** A pattern never leads into a group that has site-wide permissions. */
	barred: boolean;
}

/** Finds the groups that rules have named. A site from VCL may have one name in several affiliations. */
export function resolveGroups(db: Db, ruled: RuledGroup[], affiliationId?: number): Joining[] {
	const names = ruled.map(({ name }) => name.toLowerCase());
	const existing =
		names.length === 0 ? [] : db.select().from(userGroups).where(among(sql`lower_unicode(name)`, names)).all();
	return ruled.map((one) => {
		const named = existing.filter(({ name }) => name.toLowerCase() === one.name.toLowerCase());
		const group = named.find((other) => other.affiliationId === affiliationId) ?? named[0];
		return {
			...one,
			group,
			barred: group !== undefined && (group.everyone || (!one.exact && group.permissions.length > 0)),
		};
	});
}

/** Gives a user just these memberships from a method. Those made by hand, or by another method, stay. */
export function syncMemberships(db: Db, userId: number, method: ConfiguredMethod, ruled: RuledGroup[]): void {
	const { id: methodId, affiliationId } = method;
	const groupIds = resolveGroups(db, ruled, affiliationId)
		.filter(({ barred }) => !barred)
		.map(({ group, name }) => (group ?? db.insert(userGroups).values({ name, affiliationId }).returning().get()).id);
	const own = and(eq(groupMembers.userId, userId), eq(groupMembers.methodId, methodId));
	db.delete(groupMembers)
		.where(and(own, not(among(groupMembers.groupId, groupIds))))
		.run();
	for (const groupId of groupIds)
		db.insert(groupMembers).values({ userId, groupId, methodId }).onConflictDoNothing().run();
}
