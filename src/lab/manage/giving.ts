import type { Attribute, Privilege, ResourceGroup } from "../../db/schema/index.js";
import { type Entry, nodesHolding, type Tree } from "../privileges/cascade.js";
import { TO_BOOK } from "../privileges/rights.js";
import type { Rulebook, Subject } from "../rulebook.js";
import { type Authority, found } from "./authority.js";
import { attributes, keysOf, privileges } from "./vocabulary.js";

/** Whatever can have an entry at a node: a user, a user group or a resource group. */
export type Holder = Subject | `resources ${number}`;

/** One holder's entries, in a tree of some shape. */
interface Standing {
	tree: Tree;
	entries: readonly Entry<string>[];
}

/** Stands for any node that is added below later, which a cascade would reach too. */
const FUTURE_CHILD = -1;

/** Whether a holder is a resource group, and so has attributes and not privileges. */
export function isResourceGroup(holder: Holder): holder is `resources ${number}` {
	return holder.startsWith("resources");
}

/** A holder's id in its own table. */
export function idOf(holder: Holder): number {
	return Number(holder.split(" ")[1]);
}

/** Every holder's entries. */
export function entriesByHolder(rules: Rulebook): Map<Holder, Entry<string>[]> {
	return rules.answer("entries by holder", () => {
		const attached = [...rules.attachments].map(([id, all]) => [`resources ${id}`, all] as [Holder, Entry<string>[]]);
		return new Map<Holder, Entry<string>[]>([...rules.grants, ...attached]);
	});
}

/**
 * Why this person may not take a holder from one standing to another, by a change at `nodeId`, if they may not.
 * Wherever a right would come or go, by a tick, a cascade, a block or a move, they have to hold it themselves.
 */
export function objectionTo(
	by: Authority,
	holder: Holder,
	nodeId: number,
	before: Standing,
	after: Standing,
): string | undefined {
	const { rules, rights } = by;
	const grown = (tree: Tree): Tree => new Map(tree).set(nodeId, [...(tree.get(nodeId) ?? []), FUTURE_CHILD]);
	const [oldTree, newTree] = [grown(before.tree), grown(after.tree)];

	for (const right of isResourceGroup(holder) ? keysOf(attributes) : keysOf(privileges)) {
		const [was, will] = [nodesHolding(oldTree, before.entries, [right]), nodesHolding(newTree, after.entries, [right])];
		const changed = [...was, ...will].filter((node) => was.has(node) !== will.has(node));
		if (changed.length === 0) continue;

		const needed = isResourceGroup(holder) ? "resourceGrant" : (right as Privilege);
		const held = new Set(
			rights.subjects.flatMap((own) => [...nodesHolding(oldTree, rules.grants.get(own) ?? [], [needed])]),
		);
		const lacking = changed.filter((node) => !held.has(node));
		if (lacking.length > 0) {
			return `You do not hold “${privileges[needed].label}” ${lacking.includes(nodeId) ? "here" : "at every node below this one"}.`;
		}
		const objection = isResourceGroup(holder) && objectionToAttribute(by, idOf(holder), right as Attribute);
		if (objection) return objection;
	}
	return undefined;
}

/** Why this person may not move a node, if that would change rights that are not theirs to give or take. */
export function objectionToMove(by: Authority, nodeId: number, from: number, to: number): string | undefined {
	const { rules } = by;
	const moved = new Map(rules.tree)
		.set(from, rules.tree.get(from)?.filter((child) => child !== nodeId) ?? [])
		.set(to, [...(rules.tree.get(to) ?? []), nodeId]);
	const above = new Set([...rules.pathTo(from), ...rules.pathTo(to)].map(({ id }) => id));
	for (const [holder, entries] of entriesByHolder(rules)) {
		if (!entries.some((entry) => entry.cascade && above.has(entry.nodeId))) continue;
		const objection = objectionTo(by, holder, nodeId, { tree: rules.tree, entries }, { tree: moved, entries });
		if (objection) return objection;
	}
	return undefined;
}

/** Why even someone who delegates freely may not change a row: only its owners say who manages a resource group. */
export function objectionOfOwners(
	by: Authority,
	holder: Holder,
	before: Entry<string> | undefined,
	after: Entry<string> | undefined,
): string | undefined {
	if (by.isAdmin || !isResourceGroup(holder)) return undefined;
	const has = (entry: Entry<string> | undefined, attribute: Attribute): boolean => !!entry?.rights.includes(attribute);
	const changed = keysOf(attributes).find((one) => one !== "available" && has(before, one) !== has(after, one));
	return changed && objectionToAttribute(by, idOf(holder), changed);
}

/** Whether this person has a say in who edits, regroups and maps what is in a resource group. */
export function ownsResourceGroup(by: Authority, { ownerGroupId }: ResourceGroup): boolean {
	return by.isAdmin || by.isIn(ownerGroupId);
}

function objectionToAttribute(by: Authority, groupId: number, attribute: Attribute): string | undefined {
	const { name, ownerGroupId } = found(by.rules.resourceGroups.get(groupId));
	if (by.isIn(ownerGroupId)) return undefined;
	if (attribute !== "available")
		return `Only members of the group that owns ${name} can change “${attributes[attribute].label}”.`;
	return by.rights.reachedGroups(TO_BOOK).has(groupId) ? undefined : `${name} is not available to you.`;
}
