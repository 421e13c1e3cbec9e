import type { Privilege } from "../../../db/schema/index.js";
import { type Holder, ownsResourceGroup } from "../../../lab/manage/giving.js";
import type { Tick } from "../../../lab/manage/grants.js";
import { readsTree } from "../../../lab/manage/nodes.js";
import { attributes, flags, keysOf, privileges } from "../../../lab/manage/vocabulary.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { type Struct, textOf, type Value } from "../values.js";
import { groupArgument } from "./group-arguments.js";
import { nodeArgument } from "./nodes.js";
import { resourceGroupArgument, typeArgument } from "./resource-groups.js";

/** VCL's privileges over things that Carrel does not have. They are taken, and ignored. */
const IDLE_PRIVILEGES = ["mgmtNodeAdmin", "addomainAdmin", "serverProfileAdmin"];

const INHERITED = "That comes down from a node above. Change it there, or set block here.";

function ticksArgument(value: Value, rights: Tick[], idle: string[] = []): Tick[] {
	const known: string[] = [...rights, ...keysOf(flags)];
	const names = textOf(value).split(":");
	if (!names.every((name) => known.includes(name) || idle.includes(name))) {
		decline(66, `Join any of these with colons: ${known.join(", ")}.`);
	}
	return names.filter((name): name is Tick => known.includes(name));
}

function nodeToRead({ staff }: Call, node: Value, code: number): number {
	const id = nodeArgument(node);
	return readsTree(staff.by) ? id : decline(code, "You manage no part of the tree.");
}

function nodeToChange({ staff: { by } }: Call, node: Value, needed: Privilege, code: number): number {
	const id = nodeArgument(node);
	return by.rules.nodes.has(id) && by.holds(needed, id) ? id : decline(code, `You do not hold ${needed} at that node.`);
}

/** Ticks or clears boxes in a holder's row. A row with none left goes. */
function change({ staff: { grants } }: Call, nodeId: number, holder: Holder, ticks: Tick[], on: boolean): Struct {
	const { own } = grants.at(nodeId, holder);
	if (!on && own.every((tick) => ticks.includes(tick))) grants.remove(nodeId, holder, own);
	else if (ticks.length > 0) grants.set(nodeId, holder, ticks, on);
	return success();
}

const resourceGroupPriv =
	(on: boolean): Method =>
	(call, name, type, node, permissions) => {
		const nodeId = nodeToChange(call, node, "resourceGrant", 61);
		const group = resourceGroupArgument(call, typeArgument(type, 71), name, 74);
		const ticks = ticksArgument(permissions, keysOf(attributes));
		if (ticks.some((tick) => tick in attributes && tick !== "available") && !ownsResourceGroup(call.staff.by, group)) {
			decline(79, "Only members of the group that owns it can change that.");
		}
		const holder: Holder = `resources ${group.id}`;
		const { own, inherited } = call.staff.grants.at(nodeId, holder);
		if (ticks.some((tick) => inherited.includes(tick))) decline(80, INHERITED);
		const leavesOnlyCascade = !on && own.every((tick) => tick === "cascade" || ticks.includes(tick));
		return coded({ other: 61 }, () => change(call, nodeId, holder, leavesOnlyCascade ? own : ticks, on));
	};

/** What user groups and resource groups hold at nodes. */
export const privilegeMethods: Record<string, Method> = {
	getUserGroupPrivs(call, name, affiliation, node) {
		const nodeId = nodeToRead(call, node, 62);
		const { own, inherited } = call.staff.grants.at(nodeId, `group ${groupArgument(call, name, affiliation).id}`);
		return success({ privileges: [...new Set([...inherited, ...own])].filter((tick) => tick !== "block") });
	},

	addUserGroupPriv(call, name, affiliation, node, permissions) {
		const nodeId = nodeToChange(call, node, "userGrant", 52);
		const holder: Holder = `group ${groupArgument(call, name, affiliation).id}`;
		const ticks = ticksArgument(permissions, keysOf(privileges), IDLE_PRIVILEGES);
		if (textOf(permissions) === "cascade") decline(66, "Name a privilege that is to cascade.");
		return coded({ other: 52 }, () => change(call, nodeId, holder, ticks, true));
	},

	removeUserGroupPriv(call, name, affiliation, node, permissions) {
		const nodeId = nodeToChange(call, node, "userGrant", 65);
		const holder: Holder = `group ${groupArgument(call, name, affiliation).id}`;
		const ticks = ticksArgument(permissions, keysOf(privileges), IDLE_PRIVILEGES);
		const { own, inherited } = call.staff.grants.at(nodeId, holder);
		if (ticks.some((tick) => inherited.includes(tick) && !own.includes(tick))) decline(80, INHERITED);
		return coded({ other: 65 }, () => change(call, nodeId, holder, ticks, false));
	},

	getResourceGroupPrivs(call, name, type, node) {
		const nodeId = nodeToRead(call, node, 63);
		const { id } = resourceGroupArgument(call, typeArgument(type, 71), name, 74);
		const { own, inherited } = call.staff.grants.at(nodeId, `resources ${id}`);
		return success({ privileges: [...new Set([...inherited, ...own])] });
	},

	addResourceGroupPriv: resourceGroupPriv(true),
	removeResourceGroupPriv: resourceGroupPriv(false),
};
