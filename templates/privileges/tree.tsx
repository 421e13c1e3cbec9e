import type { Branch } from "../../src/lab/manage/nodes.js";
import type { Html } from "../html.js";
import type { ListState } from "../manage/list.js";

export interface TreeProps {
	branches: Branch[];
	/** The ids from the root down to the chosen node. */
	path: number[];
	open: number[];
	address: ListState["address"];
}

/** The unfolded part of the tree. Every item is a link; static/tree.js adds the arrow keys. */
export function Tree(props: TreeProps): Html {
	return (
		<div class="tree" role="tree" aria-label="Nodes">
			{props.branches.map((branch) => (
				<Item {...props} branch={branch} />
			))}
		</div>
	);
}

function Item({ branch, ...tree }: TreeProps & { branch: Branch }): Html {
	const { path, address } = tree;
	const { id, name, children, hasChildren, hiddenChildren, managed } = branch;
	const open = new Set([...tree.open, ...path.slice(0, -1)]);
	const choose = (node: number, unfolded: number[]): string =>
		address({ node, open: unfolded.join(".") || ".", page: undefined, resourcePage: undefined });
	const toggled = children ? [...open].filter((other) => other !== id) : [...open, id];
	// The chosen node is always in sight, so folding a node above it chooses that one.
	const toggle = path.includes(id) && managed ? choose(id, toggled) : address({ open: toggled.join(".") || "." });
	const state = {
		"aria-expanded": hasChildren ? String(children !== undefined) : undefined,
		"aria-owns": children && `branch-${id}`,
	};
	return (
		<div id={`item-${id}`} role="none">
			<div class="twig">
				{hasChildren ? (
					// biome-ignore lint/a11y/useAnchorContent: only for the mouse; the item beside it does the same by keyboard
					<a class="toggle" href={toggle} aria-hidden="true" tabIndex={-1} />
				) : (
					<span class="toggle" />
				)}
				<a
					id={`node-${id}`}
					role="treeitem"
					href={managed ? choose(id, [...new Set([...open, ...(hasChildren ? [id] : [])])]) : toggle}
					class={managed ? undefined : "hint"}
					aria-selected={String(id === path.at(-1))}
					{...state}
				>
					{name}
				</a>
			</div>
			{children && (
				// biome-ignore lint/a11y/useSemanticElements: a tree's branch is a group, and no fieldset
				<div id={`branch-${id}`} role="group">
					{children.map((child) => (
						<Item {...tree} branch={child} />
					))}
					{hiddenChildren > 0 && (
						<div class="twig">
							<span class="toggle" />
							<a id={`more-${id}`} role="treeitem" aria-selected="false" class="hint" href={address({ whole: id })}>
								Show {hiddenChildren} more
							</a>
						</div>
					)}
				</div>
			)}
		</div>
	);
}
