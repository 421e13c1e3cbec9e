import { type Attribute, attachments } from "../../../db/schema/index.js";
import type { Tree } from "../../privileges/cascade.js";
import { rulebookOf } from "../../rulebook.js";
import type { Migration } from "../migration.js";

type Attachment = typeof attachments.$inferSelect;

/**
 * In VCL a resource group's block held only at its own node, and the nodes below inherited again. In Carrel it lasts,
 * so the group is attached to those nodes with what they inherited.
 */
export function keepInheritancePastBlocks({ db, report }: Migration): void {
	const rules = rulebookOf(db);
	for (const [groupId, entries] of rules.attachments) {
		if (!entries.some(({ block }) => block)) continue;
		for (const entry of amendments(rules.tree, groupId, entries)) {
			const target = [attachments.groupId, attachments.nodeId];
			db.insert(attachments).values(entry).onConflictDoUpdate({ target, set: entry }).run();
			const [group, node] = [rules.resourceGroups.get(groupId), rules.nodes.get(entry.nodeId)];
			const why = "Resource groups were attached below a node that blocks them, as VCL's block stopped at that node";
			report.note("added", why, `${group?.name} at ${node?.name}`);
		}
	}
}

function amendments(tree: Tree, groupId: number, entries: Attachment[]): Attachment[] {
	const byNode = new Map(entries.map((entry) => [entry.nodeId, entry]));
	const amended: Attachment[] = [];
	// What a node's parent passes down to it, under each set of rules. The array grows as it is walked.
	const visits = (tree.get(null) ?? []).map((nodeId) => ({
		nodeId,
		inVcl: [] as Attribute[],
		here: [] as Attribute[],
	}));
	for (const { nodeId, inVcl, here } of visits) {
		const own = byNode.get(nodeId) ?? { groupId, nodeId, rights: [], cascade: false, block: false };
		const lacking = own.block ? [] : inVcl.filter((right) => !here.includes(right) && !own.rights.includes(right));
		// An entry has one flag for all its rights. If its own must not cascade, the rest are added again further down.
		const entry = { ...own, rights: [...own.rights, ...lacking], cascade: own.cascade || own.rights.length === 0 };
		if (lacking.length > 0) amended.push(entry);
		const passed = {
			inVcl: [...new Set([...inVcl, ...(own.cascade ? own.rights : [])])],
			here: [...new Set([...(own.block ? [] : here), ...(entry.cascade ? entry.rights : [])])],
		};
		for (const child of tree.get(nodeId) ?? []) visits.push({ nodeId: child, ...passed });
	}
	return amended;
}
