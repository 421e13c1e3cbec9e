/** What one subject (a user, a user group or a resource group) has at one node. */
export interface Entry<Right> {
	nodeId: number;
	rights: readonly Right[];
	cascade: boolean;
	block: boolean;
}

/** The ids of each node's children. */
export type Tree = ReadonlyMap<number | null, readonly number[]>;

/**
 * The nodes at which one subject holds any of the wanted rights. A right holds where it is granted and, with
 * `cascade`, on down the tree until a node where that same subject has `block`.
 */
export function nodesHolding<Right>(
	tree: Tree,
	entries: readonly Entry<Right>[],
	wanted: readonly Right[],
): Set<number> {
	const blocked = new Set(entries.filter((entry) => entry.block).map((entry) => entry.nodeId));
	const granting = entries.filter((entry) => entry.rights.some((right) => wanted.includes(right)));
	const passing = new Set(granting.filter((entry) => entry.cascade).map((entry) => entry.nodeId));
	// A set's iterator also visits what is added on the way.
	for (const node of passing) {
		for (const child of tree.get(node) ?? []) if (!blocked.has(child)) passing.add(child);
	}
	return new Set([...granting.map((entry) => entry.nodeId), ...passing]);
}
