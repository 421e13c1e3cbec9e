import { byName, groupBy } from "../../collections.js";
import { among } from "../../db/conditions.js";
import { type TreeNode, userGroups, users } from "../../db/schema/index.js";
import { type Paged, pageOf } from "../paging.js";
import type { Entry } from "../privileges/cascade.js";
import type { Authority } from "./authority.js";
import { userLabel } from "./directory.js";
import { entriesByHolder, type Holder } from "./giving.js";

/** What one user, user group or resource group has at a node. */
export interface RightsRow {
	holder: Holder;
	id: number;
	kind: "user" | "group" | "resources";
	name: string;
	/** "User", "Group", "Images" and so on. */
	sort: string;
	/** Its entry at this very node, if it has one. */
	own: Entry<string> | undefined;
	/** The rights that come down to it, each with the nearest node that passes it on. */
	inherited: Map<string, TreeNode>;
}

/** The rights that come down to the last node of a path, and where from. */
export function inheritedAlong(path: TreeNode[], entries: readonly Entry<string>[]): Map<string, TreeNode> {
	const inherited = new Map<string, TreeNode>();
	for (const node of path) {
		const entry = entries.find(({ nodeId }) => nodeId === node.id);
		if (entry?.block) inherited.clear();
		if (entry?.cascade && node !== path.at(-1)) for (const right of entry.rights) inherited.set(right, node);
	}
	return inherited;
}

/** All who have an entry at a node or inherit something there: people in one list, resource groups in another. */
export function rightsAt(
	{ rules, db }: Authority,
	nodeId: number,
	pages: { people?: number; resources?: number },
): Record<"people" | "resources", Paged<RightsRow>> {
	const path = rules.pathTo(nodeId);
	const entries = entriesByHolder(rules);
	const holdersAt = rules.answer("holders by node", () =>
		groupBy(
			[...entries].flatMap(([holder, all]) => all.map((entry) => ({ holder, node: entry.nodeId }))),
			({ node }) => node,
			({ holder }) => holder,
		),
	);

	const rows = [...new Set(path.flatMap((node) => holdersAt.get(node.id) ?? []))]
		.map((holder) => {
			const all = entries.get(holder) ?? [];
			const [kind, id] = holder.split(" ") as [RightsRow["kind"], string];
			const own = all.find((entry) => entry.nodeId === nodeId);
			return { holder, kind, id: Number(id), own, inherited: inheritedAlong(path, all) };
		})
		.filter(({ own, inherited }) => own || inherited.size > 0);

	const idsOf = (kind: RightsRow["kind"]): number[] => rows.filter((row) => row.kind === kind).map(({ id }) => id);
	const named = (kind: RightsRow["kind"], things: { id: number; name: string; sort: string }[]): RightsRow[] =>
		things.sort(byName).flatMap((thing) => {
			const row = rows.find((one) => one.id === thing.id && one.kind === kind);
			return row ? { ...row, name: thing.name, sort: thing.sort } : [];
		});
	const groups = db
		.select({ id: userGroups.id, name: userGroups.name })
		.from(userGroups)
		.where(among(userGroups.id, idsOf("group")));
	const people = db
		.select({ id: users.id, name: userLabel })
		.from(users)
		.where(among(users.id, idsOf("user")));
	const resourceGroups = idsOf("resources").flatMap((id) => rules.resourceGroups.get(id) ?? []);
	const sorts = { image: "Images", computer: "Computers", schedule: "Schedules" };
	return {
		people: pageOf(
			[
				...named(
					"group",
					groups.all().map((group) => ({ ...group, sort: "Group" })),
				),
				...named(
					"user",
					people.all().map((user) => ({ ...user, sort: "User" })),
				),
			],
			pages.people,
		),
		resources: pageOf(
			named(
				"resources",
				resourceGroups.map((group) => ({ ...group, sort: sorts[group.type] })),
			),
			pages.resources,
		),
	};
}
