import { type Call, coded, decline, type Method, success } from "../method.js";
import { idOf, numberOf, textOf, type Value } from "../values.js";

/** The id of the node that VCL shows its tree below. */
const DEVELOPER = 2;

/** An argument that is a number, as a node's id must be. */
export function nodeArgument(value: Value): number {
	return numberOf(value) ?? decline(78, "A node's id is a number.");
}

/** Where a listing starts by default: as in VCL for a tree that came from there, and otherwise above the top. */
function usualRoot({ staff }: Call): number | null {
	const path = staff.by.rules.pathTo(DEVELOPER).map(({ name }) => name);
	return path.join("/") === "Root/Developer" ? DEVELOPER : null;
}

function checkManagesNodes({ staff }: Call): void {
	if (!staff.by.holds("nodeAdmin")) decline(70, "You may not manage nodes.");
}

/** The shape of the privilege tree. */
export const nodeMethods: Record<string, Method> = {
	getNodes(call, root = null) {
		const below = coded({ forbidden: 70 }, () => call.staff.nodes.below(idOf(root) || usualRoot(call)));
		return success({ nodes: below.map(({ id, name, parentId }) => ({ id, name, parent: String(parentId ?? "") })) });
	},

	nodeExists({ staff }, name, parent) {
		const [parentId, wanted] = [nodeArgument(parent), textOf(name).toLowerCase()];
		const below = coded({ forbidden: 70 }, () => staff.nodes.below(parentId));
		return success({ exists: below.some((node) => node.parentId === parentId && node.name.toLowerCase() === wanted) });
	},

	addNode(call, name, parent) {
		const { by, nodes } = call.staff;
		const parentId = nodeArgument(parent);
		checkManagesNodes(call);
		if (!by.rules.nodes.has(parentId)) decline(78, "There is no such node.");
		if (!/^[\w .-]{1,100}$/.test(textOf(name))) {
			decline(81, "A node's name has up to 100 letters, digits, spaces or any of - _ .");
		}
		const { id } = coded({ forbidden: 49, "name-taken": 82, other: 85 }, () => nodes.add(parentId, textOf(name)));
		return success({ nodeid: String(id) });
	},

	removeNode(call, node) {
		const { nodes } = call.staff;
		const id = nodeArgument(node);
		checkManagesNodes(call);
		coded({ other: 57 }, () => nodes.delete(id, nodes.dependents(id)));
		return success();
	},
};
