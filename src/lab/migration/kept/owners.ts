import { eq } from "drizzle-orm";
import { byId, groupBy } from "../../../collections.js";
import * as tables from "../../../db/schema/index.js";
import { Rights, TO_BOOK } from "../../privileges/rights.js";
import type { Subject } from "../../rulebook.js";
import { insertAll, type Migration } from "../migration.js";
import { SideBranch } from "./side-branch.js";

const LENGTHS = ["initialMinutes", "totalMinutes", "extensionMinutes"] as const;

/** The privileges that are checked at a node, rather than used to reach resources. */
const AT_NODES: tables.Privilege[] = ["nodeAdmin", "userGrant", "resourceGrant", "groupAdmin", "serverCheckOut"];

/** What the owner of a group had through it in VCL, and would lose. */
interface Stake {
	group: tables.UserGroup;
	ownerId: number;
	/** Whether a membership would give them no more to reserve than they had. */
	mayJoin: boolean;
	/** Whether they would lose anything but its blocks' seats. */
	losesMore: boolean;
	hasBlocks: boolean;
	/** The resource groups that the group owns, and that they do not reach in another way. */
	unreached: number[];
}

/**
 * In VCL a group's owner counted as a member for limits on length, permissions, checks at nodes, block seats and the
 * resource groups that it owns, but not for its grants to reserve or its overlap. Where a membership would add nothing
 * else, the owner gets one. Otherwise they get a group of their own, with just those things.
 */
export function keepOwnersRights(migration: Migration): void {
	const { db, report } = migration;
	const people = byId(db.select().from(tables.users).all());
	const branch = new SideBranch(db);
	for (const stake of stakes(migration)) {
		const { group, ownerId, mayJoin, losesMore, hasBlocks } = stake;
		const who = `${people.get(ownerId)?.login} (${group.name})`;
		if (mayJoin) {
			insertAll(db, tables.groupMembers, [{ userId: ownerId, groupId: group.id }]);
			report.note("added", "Owners became members of their groups, as VCL counted them as such", who);
			continue;
		}
		if (hasBlocks)
			report.leave("Owners' claim to the seats of their group's blocks. For that, add them to the group", who);
		if (!losesMore) continue;
		addOwnersGroup(migration, stake, branch);
		report.note("added", "Owners got a group of their own, with what VCL gave them short of a membership", who);
	}
}

/** All are found before any is acted on, since each write would have the rulebook read again. */
function stakes({ db }: Migration): Stake[] {
	const owned = groupBy(
		db.select().from(tables.resourceGroups).all(),
		(one) => one.ownerGroupId,
		(one) => one.id,
	);
	const accepted = db.select().from(tables.blocks).where(eq(tables.blocks.status, "accepted")).all();
	const withBlocks = new Set(accepted.map(({ groupId }) => groupId));
	return db
		.select()
		.from(tables.userGroups)
		.all()
		.flatMap((group) => {
			const { id, ownerId } = group;
			if (ownerId === null) return [];
			const rights = new Rights(db, { id: ownerId });
			const { rules, groups } = rights;
			if (groups.some((one) => one.id === id)) return [];

			const subject: Subject = `group ${id}`;
			const nodesOf = (privileges: readonly tables.Privilege[]): number[] =>
				rules.grants.has(subject) ? [...rules.nodesOf(subject, privileges)] : [];
			const most = (limit: (typeof LENGTHS)[number] | "atOnce"): number =>
				Math.max(...groups.map((one) => one[limit] ?? -1));
			const reached = rights.reachedGroups(TO_BOOK);
			const unreached = (owned.get(id) ?? []).filter((one) => !reached.has(one));
			const losesMore =
				unreached.length > 0 ||
				LENGTHS.some((limit) => (group[limit] ?? 0) > most(limit)) ||
				group.permissions.some((one) => !groups.some(({ permissions }) => permissions.includes(one))) ||
				AT_NODES.some((privilege) => nodesOf([privilege]).some((node) => !rights.holds(privilege, node)));
			const hasBlocks = withBlocks.has(id);
			if (!losesMore && !hasBlocks) return [];

			const granted = nodesOf(TO_BOOK.privileges).flatMap((node) => rules.groupsHolding("available").get(node) ?? []);
			const addsNothing = granted.every((one) => reached.has(one) || unreached.includes(one));
			const mayJoin = addsNothing && (group.atOnce ?? 0) <= Math.max(1, most("atOnce"));
			return [{ group, ownerId, mayJoin, losesMore, hasBlocks, unreached }];
		});
}

function addOwnersGroup({ db }: Migration, { group, ownerId, unreached }: Stake, branch: SideBranch): void {
	const { affiliationId, initialMinutes, totalMinutes, extensionMinutes, permissions } = group;
	const name = `Owner of ${group.name} (${group.id})`;
	const { id: groupId } = db
		.insert(tables.userGroups)
		.values({ name, affiliationId, initialMinutes, totalMinutes, extensionMinutes, atOnce: 1, permissions })
		.returning()
		.get();
	insertAll(db, tables.groupMembers, [{ userId: ownerId, groupId }]);

	const grants = db.select().from(tables.grants).where(eq(tables.grants.groupId, group.id)).all();
	const copies = grants.map(({ id, rights, ...grant }) => ({
		...grant,
		groupId,
		rights: rights.filter((one) => AT_NODES.includes(one)),
	}));
	if (copies.some(({ rights }) => rights.length > 0)) insertAll(db, tables.grants, copies);
	if (unreached.length > 0) branch.letReserve(name, groupId, unreached);
}
