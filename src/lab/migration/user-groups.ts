import { groupBy } from "../../collections.js";
import { affiliations, groupMembers, type Permission, userGroups, users } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { permissions } from "../manage/vocabulary.js";
import { EVERYONE } from "../starter-lab.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";

const PERMISSIONS = new Map<string, Permission>([
	["Manage Block Allocations (global)", "manageBlocks"],
	["View Dashboard (global)", "viewReports"],
	["User Lookup (global)", "lookUpUsers"],
	["Manage Federated User Groups (global)", "manageSyncedGroups"],
	["Set Overlapping Reservation Count", "setLimits"],
	["Schedule Site Maintenance", "postNotices"],
]);

/** VCL knows two Local groups by their names. */
const BY_NAME = new Map<string, Permission>([
	["specify end time", "anyLength"],
	["allow no user check", "stayUnattended"],
]);

/** Brings the user groups, with their limits, permissions and members. */
export function bringUserGroups(migration: Migration): void {
	const { db, dump, report } = migration;
	const [affiliation, user, unique] = [
		existing(db, affiliations),
		existing(db, users),
		uniqueNames(report, "user group"),
	];
	const groups = dump.rows("usergroup");
	const ids = new Set<number | null>(groups.map(({ id }) => id));
	const permissionsOf = permissionReader(migration);
	const rows = groups.map((group): typeof userGroups.$inferInsert => ({
		id: group.id,
		affiliationId: affiliation(group.affiliationid),
		name: unique(group.name, group.id, affiliation(group.affiliationid)),
		ownerId: user(group.ownerid),
		editorGroupId: ids.has(group.editusergroupid) ? group.editusergroupid : null,
		initialMinutes: group.initialmaxtime,
		totalMinutes: group.totalmaxtime,
		extensionMinutes: group.maxextendtime,
		atOnce: group.overlapResCount,
		kind: group.courseroll ? "course roll" : group.custom ? "custom" : "federated",
		permissions: permissionsOf(group),
	}));
	report.count("user groups", insertAll(db, userGroups, rows));
	for (const { name, kind } of rows) {
		if (kind === "federated")
			report.note("changed", "Groups that sign-in filled. Their members stay until removed by hand", name);
	}

	const members = dump
		.rows("usergroupmembers")
		.filter(({ userid, usergroupid }) => user(userid) !== null && ids.has(usergroupid))
		.map(({ userid, usergroupid }) => ({ userId: userid, groupId: usergroupid }));
	report.count("memberships", insertAll(db, groupMembers, members));

	const isTaken = rows.some(({ name }) => name.toLowerCase() === EVERYONE.name.toLowerCase());
	const name = isTaken ? `${EVERYONE.name} (built in)` : EVERYONE.name;
	insertAll(db, userGroups, [{ ...EVERYONE, name, permissions: ["delegateFreely"] }]);
	const why = `The permission “${permissions.delegateFreely.label}”, as VCL let those who grant give rights that they lack`;
	report.note("added", why, name);
}

function permissionReader({ dump, report, localAffiliationId }: Migration): (group: Row<"usergroup">) => Permission[] {
	const nameOf = dump.names("usergroupprivtype");
	const held = groupBy(
		dump.rows("usergrouppriv"),
		(row) => row.usergroupid,
		(row) => nameOf(row.userprivtypeid),
	);
	return ({ id, name, affiliationid }) => {
		const theirs = held.get(id) ?? [];
		const others = theirs.filter((one) => !PERMISSIONS.has(one));
		if (others.length > 0) {
			report.leave(
				"Group permissions that Carrel lacks, or has only for the whole site",
				`${name}: ${others.join(", ")}`,
			);
		}
		const byName = affiliationid === localAffiliationId ? BY_NAME.get(name.toLowerCase()) : undefined;
		return [...theirs.map((one) => PERMISSIONS.get(one)), byName].filter((one) => one !== undefined);
	};
}
