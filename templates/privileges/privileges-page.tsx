import type { PropsWithChildren } from "hono/jsx";
import type { TreeNode } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import type { Html } from "../html.js";
import { Go, Heading } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { type ListState, Search } from "../manage/list.js";
import { Tree, type TreeProps } from "./tree.js";

interface PrivilegesProps extends TreeProps {
	search: ListState;
	/** Set while searching. */
	found: Paged<TreeNode & { parent: string }> | undefined;
	links: Links;
}

/** The tree, with its chosen node as the children. */
export function PrivilegesPage({ search, found, links, children, ...tree }: PropsWithChildren<PrivilegesProps>): Html {
	return (
		<>
			<Heading
				title="Privileges"
				about="At each node, people get rights over the resource groups that are attached there."
			>
				<Go to={links.explain()}>Explain</Go>
				<Go to={links.publish()} tone="primary">
					Publish an image
				</Go>
			</Heading>
			<div class="columns sidebar">
				<div id="finder" class="panel stack">
					<Search list={search} label="Search nodes" />
					{found ? (
						<ul class="found">
							{found.items.map(({ id, name, parent }) => (
								<li>
									<a href={links.node(id)}>{name}</a>
									<span class="hint long">{parent}</span>
								</li>
							))}
							{found.total === 0 && <li class="hint">No node matches.</li>}
							{found.hasMore && <li class="hint">There are more. Type more of the name.</li>}
						</ul>
					) : (
						<Tree {...tree} />
					)}
				</div>
				{children}
			</div>
		</>
	);
}
