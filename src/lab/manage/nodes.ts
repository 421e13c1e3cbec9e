import { eq } from "drizzle-orm";
import { matching } from "../../collections.js";
import { among } from "../../db/conditions.js";
import { nodes, type Privilege, type TreeNode } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { type Paged, pageOf } from "../paging.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory } from "./directory.js";
import { objectionToMove } from "./giving.js";
import { checkSameConsequences, checkUnchanged } from "./snapshots.js";

export const TREE_PRIVILEGES: Privilege[] = ["nodeAdmin", "userGrant", "resourceGrant"];

/** Whether someone manages any part of the tree, and so may look things up in it. */
export function readsTree(by: Authority): boolean {
	return TREE_PRIVILEGES.some((privilege) => by.holds(privilege));
}

/** A branch shows this many children until it is asked for all. */
const FIRST_CHILDREN = 30;
const DEEPEST = 30;

/** A node of the tree as far as it is unfolded. */
export interface Branch extends TreeNode {
	/** False for a node that is shown only because it leads to one that this person manages. */
	managed: boolean;
	hasChildren: boolean;
	/** Absent while it is folded. */
	children: Branch[] | undefined;
	hiddenChildren: number;
}

/** The shape of the privilege tree. */
export class Nodes {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	isManaged(id: number): boolean {
		return TREE_PRIVILEGES.some((privilege) => this.by.holds(privilege, id));
	}

	/** A node that this person manages: by default their first from the top. */
	get(id?: number): TreeNode & { path: TreeNode[]; parent: string } {
		const { rules } = this.by;
		const first = (): number | undefined =>
			this.by.isAdmin
				? rules.tree.get(null)?.[0]
				: this.#managed().sort((a, b) => rules.pathTo(a).length - rules.pathTo(b).length)[0];
		const node = found(rules.nodes.get(id ?? first() ?? 0));
		insist(this.isManaged(node.id));
		return { ...node, path: rules.pathTo(node.id), parent: this.directory.labelOfNode(node.parentId) };
	}

	/** The part of the tree that this person may see, unfolded at the nodes in `open` and down to `chosen`. */
	branches({ chosen, open, whole }: { chosen: number; open: number[]; whole: number | undefined }): Branch[] {
		const { rules, isAdmin } = this.by;
		const visible = isAdmin
			? undefined
			: new Set(this.#managed().flatMap((id) => rules.pathTo(id).map((node) => node.id)));
		const path = rules.pathTo(chosen).map((node) => node.id);
		const childrenOf = (id: number | null): number[] =>
			(rules.tree.get(id) ?? []).filter((child) => visible?.has(child) ?? true);
		const branch = (id: number): Branch => {
			const all = childrenOf(id);
			const shown = all.filter((child, place) => id === whole || place < FIRST_CHILDREN || path.includes(child));
			const unfolded = all.length > 0 && (open.includes(id) || (path.includes(id) && id !== chosen));
			return {
				...(rules.nodes.get(id) as TreeNode),
				managed: this.isManaged(id),
				hasChildren: all.length > 0,
				children: unfolded ? shown.map(branch) : undefined,
				hiddenChildren: all.length - shown.length,
			};
		};
		return childrenOf(null).map(branch);
	}

	/** All nodes below one, level by level. With null, the whole tree. */
	below(id: number | null): TreeNode[] {
		const { rules } = this.by;
		insist(readsTree(this.by));
		const ids = [...(rules.tree.get(id) ?? [])];
		// An array's iterator also visits what is added on the way.
		for (const one of ids) ids.push(...(rules.tree.get(one) ?? []));
		return ids.map((one) => found(rules.nodes.get(one)));
	}

	/** The first nodes that this person manages whose names hold these words. */
	search(words: string): Paged<TreeNode & { parent: string }> {
		const matches = matching(words);
		const page = pageOf(
			[...this.by.rules.nodes.values()].filter(({ id, name }) => matches(name) && this.isManaged(id)),
		);
		return {
			...page,
			items: page.items.map((node) => ({ ...node, parent: this.directory.labelOfNode(node.parentId) })),
		};
	}

	add(parentId: number, name: string, field?: string): TreeNode {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("nodeAdmin", found(by.rules.nodes.get(parentId)).id));
			this.#checkPlace({ id: 0, parentId, name }, field);
			const node = by.db.insert(nodes).values({ parentId, name }).returning().get();
			by.record("added", nodeSubject(node), { after: { Name: name, Under: this.directory.labelOfNode(parentId) } });
			return node;
		});
	}

	/** Renames a node, moves it with all that is below, or both. `seen` is its name and parent as the person saw them. */
	save(id: number, { name, parent }: { name: string; parent: string }, seen: Record<string, string>): void {
		const { by, directory } = this;
		by.change(() => {
			const node = this.get(id);
			insist(by.holds("nodeAdmin", id));
			const before = { Name: node.name, Under: node.parent };
			checkUnchanged(seen, before);
			const parentId = parent === node.parent ? node.parentId : directory.idOf("node", parent, "parent");
			if (parentId !== node.parentId) this.#checkMove(node, parentId as number);
			this.#checkPlace({ id, parentId, name });
			by.db.update(nodes).set({ name, parentId }).where(eq(nodes.id, id)).run();
			by.record("changed", nodeSubject(node), {
				before,
				after: { Name: name, Under: directory.labelOfNode(parentId) },
			});
		});
	}

	/** What deleting a node would undo, in sentences. */
	dependents(id: number): string[] {
		const { rules } = this.by;
		const doomed = new Set(rules.subtree(this.get(id).id));
		const within = (entries: Map<unknown, { nodeId: number }[]>): number =>
			[...entries.values()].flat().filter(({ nodeId }) => doomed.has(nodeId)).length;
		const [grants, attachments] = [within(rules.grants), within(rules.attachments)];
		return [
			doomed.size > 1 && `The ${counted(doomed.size - 1, "node")} below it will be deleted too.`,
			grants > 0 && `${counted(grants, "grant")} to users and groups will be taken away.`,
			attachments > 0 && `${counted(attachments, "resource group")} will be detached, and not deleted.`,
		].filter((sentence) => sentence !== false);
	}

	/** `seen` is what the person was told would be undone. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			const node = this.get(id);
			const doomed = by.rules.subtree(id);
			insist(node.parentId !== null, "The top of the tree cannot be deleted.");
			insist(
				(by.permits("delegateFreely") ? [id] : doomed).every((one) => by.holds("nodeAdmin", one)),
				"You need “Nodes” at this node and at all below it.",
			);
			const undone = this.dependents(id);
			checkSameConsequences(seen, undone);
			by.db.delete(nodes).where(among(nodes.id, doomed)).run();
			by.record("deleted", nodeSubject(node), {
				before: { Name: node.name, Under: node.parent, With: undone.join(" ") },
			});
		});
	}

	#managed(): number[] {
		const { rules, rights } = this.by;
		return rights.subjects.flatMap((subject) => [...rules.nodesOf(subject, TREE_PRIVILEGES)]);
	}

	#checkMove({ id, parentId: from }: TreeNode, to: number): void {
		const { by } = this;
		const refuse = (message: string): CarrelError => new CarrelError("invalid-input", message, { field: "parent" });
		if (by.rules.subtree(id).includes(to)) throw refuse("A node cannot go under itself, or under one of its own");
		if (from === null || !by.holds("nodeAdmin", from))
			throw refuse("To move a node, you need “Nodes” at its present parent too");
		const objection = !by.isAdmin && objectionToMove(by, id, from, to);
		if (objection) throw refuse(`The node would inherit other rights there. ${objection}`);
	}

	#checkPlace({ id, parentId, name }: TreeNode, field?: string): void {
		const { rules } = this.by;
		const siblings = (rules.tree.get(parentId) ?? []).filter((sibling) => sibling !== id);
		checkNameFree(
			"node there",
			name,
			siblings.map((sibling) => rules.nodes.get(sibling)?.name ?? ""),
			field,
		);
		if (rules.pathTo(parentId).length >= DEEPEST) {
			throw new CarrelError("invalid-input", `The tree can be at most ${DEEPEST} levels deep`, { field });
		}
	}
}

/** A node as the audit names it. */
export function nodeSubject({ id, name }: TreeNode): AuditSubject {
	return { type: "node", id, name };
}
