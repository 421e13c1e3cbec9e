import { groupBy, remembered } from "../../collections.js";
import * as tables from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { attributes, keysOf, privileges } from "../manage/vocabulary.js";
import type { Entry } from "../privileges/cascade.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";

/** Brings the privilege tree's nodes, under their own ids. */
export function bringNodes({ db, dump, report }: Migration): void {
	const all = dump.rows("privnode");
	const root = all.find(({ id, parent }) => (parent ?? id) === id) ?? (all[0] as Row<"privnode">);
	const children = groupBy(all, ({ parent }) => parent);
	// A set's iterator also visits what is added on the way.
	const reached = new Set([root]);
	for (const { id } of reached) for (const child of children.get(id) ?? []) reached.add(child);

	const unique = uniqueNames(report, "node");
	const rows = [...reached].map(({ id, parent, name }) => {
		const parentId = id === root.id ? null : parent;
		return { id, parentId, name: unique(name, id, parentId) };
	});
	report.count("nodes", insertAll(db, tables.nodes, rows));
	for (const node of all) if (!reached.has(node)) report.leave("Nodes that are not in the tree", node.name);
}

/** Brings what users, user groups and resource groups hold at the nodes. */
export function bringGrants({ db, dump, report }: Migration): void {
	const [node, user] = [existing(db, tables.nodes), existing(db, tables.users)];
	const [userGroup, resourceGroup] = [existing(db, tables.userGroups), existing(db, tables.resourceGroups)];
	const privilegeName = dump.names("userprivtype");
	const unknown = new Set<string>();

	const grants = entriesOf(
		keysOf(privileges),
		unknown,
		dump.rows("userpriv").flatMap(({ userid, usergroupid, privnodeid: nodeId, userprivtypeid }) => {
			const subjects = [
				{ userId: user(userid), groupId: null },
				{ userId: null, groupId: userGroup(usergroupid) },
			];
			const there = subjects.filter(({ userId, groupId }) => (userId ?? groupId) !== null && node(nodeId) !== null);
			if (there.length === 0) return report.leave("Rights of a user, or at a node, that did not come over");
			return there.map((subject) => ({ place: { ...subject, nodeId }, name: privilegeName(userprivtypeid) }));
		}),
	);
	report.count("grants", insertAll(db, tables.grants, grants));

	const attachments = entriesOf(
		keysOf(attributes),
		unknown,
		dump
			.rows("resourcepriv")
			.filter(({ resourcegroupid, privnodeid }) => resourceGroup(resourcegroupid) !== null && node(privnodeid) !== null)
			.map((row) => ({ place: { groupId: row.resourcegroupid, nodeId: row.privnodeid }, name: row.type })),
	);
	report.count("attachments of resource groups", insertAll(db, tables.attachments, attachments));
	for (const name of unknown) report.leave("Privileges over things that Carrel does not have", name);
}

/** VCL has a row for each right and each flag. Carrel has one for all that a subject has at a node. */
function entriesOf<Place extends { nodeId: number }, Right extends string>(
	known: Right[],
	unknown: Set<string>,
	rows: { place: Place; name: string }[],
): (Place & Entry<Right> & { rights: Right[] })[] {
	const entries = new Map<string, Place & Entry<Right> & { rights: Right[] }>();
	for (const { place, name } of rows) {
		const right = known.find((one) => one === name);
		if (!right && name !== "cascade" && name !== "block") {
			unknown.add(name);
			continue;
		}
		const entry = remembered(entries, JSON.stringify(place), () => ({
			...place,
			rights: [],
			cascade: false,
			block: false,
		}));
		if (name === "cascade" || name === "block") entry[name] = true;
		else if (right && !entry.rights.includes(right)) entry.rights.push(right);
	}
	return [...entries.values()];
}
