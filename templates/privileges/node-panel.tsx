import type { TreeNode } from "../../src/db/schema/index.js";
import type { RightsRow } from "../../src/lab/manage/node-rights.js";
import { attributes, privileges } from "../../src/lab/manage/vocabulary.js";
import type { Paged } from "../../src/lab/paging.js";
import { ErrorSummary, type FormState, TextField } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import { Pager } from "../components/pager.js";
import type { Html } from "../html.js";
import { Go, InlineForm, Panel } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import type { ListState } from "../manage/list.js";
import { Picker, type Pickers } from "../manage/picker.js";
import { Legend, RightsGrid } from "./rights-grid.js";

interface NodeProps {
	node: TreeNode & { parent: string };
	rights: Record<"people" | "resources", Paged<RightsRow>>;
	may: Record<"people" | "resources" | "node", boolean>;
	offers: Record<"change" | "addRow" | "addNode" | "save" | "delete", Offer>;
	/** The node's own name and parent. */
	form: FormState;
	failed: FormState | undefined;
	other: FormState | undefined;
	address: ListState["address"];
	links: Links;
	pickers: Pickers;
}

/** One node: who has what there, and its place in the tree. */
export function NodePanel({
	node,
	rights,
	may,
	offers,
	form,
	failed,
	other,
	address,
	links,
	pickers,
}: NodeProps): Html {
	const grid = { offer: offers.change, nodeLink: links.node };
	const adding = { form: other, pickers, required: true };
	return (
		<div id="node" class="stack">
			<div class="row spread">
				<div>
					<p class="hint">{node.parent || "The top of the tree"}</p>
					<h2 class="large">{node.name}</h2>
				</div>
				<p class="row hint">
					<span class="box sample on" /> Granted here <span class="box sample inherited" /> Inherited
				</p>
			</div>
			<ErrorSummary form={failed} />
			<Panel title="People">
				{rights.people.total === 0 ? (
					<p class="empty">Nobody has rights here yet. Add a group or a user.</p>
				) : (
					<RightsGrid
						{...grid}
						label="Rights of people"
						rows={rights.people.items}
						rights={privileges}
						editable={may.people}
					/>
				)}
				<Pager {...rights.people} addressOfPage={(page) => address({ page })} />
				{may.people && (
					<div class="columns even">
						<InlineForm offer={offers.addRow} verb="Add group">
							<Picker {...adding} kind="user group" name="group" label="Group" />
						</InlineForm>
						<InlineForm offer={offers.addRow} verb="Add user">
							<Picker {...adding} kind="user" name="user" label="User" />
						</InlineForm>
					</div>
				)}
				<Legend rights={privileges} />
			</Panel>
			<Panel title="Resources">
				{rights.resources.total === 0 ? (
					<p class="empty">
						Nothing is attached here. To reserve, people need a group of images and a group of computers.
					</p>
				) : (
					<RightsGrid
						{...grid}
						label="Attached resource groups"
						rows={rights.resources.items}
						rights={attributes}
						editable={may.resources}
					/>
				)}
				<Pager {...rights.resources} addressOfPage={(resourcePage) => address({ resourcePage })} />
				{may.resources && (
					<InlineForm offer={offers.addRow} verb="Attach">
						<Picker {...adding} kind="resource group" name="resources" label="Resource group" />
					</InlineForm>
				)}
				<Legend rights={attributes} />
			</Panel>
			{may.node && (
				<Panel title="This node">
					<InlineForm offer={offers.addNode} verb="Add node">
						<TextField form={other} name="child" label="New node below it" required />
					</InlineForm>
					<InlineForm offer={offers.save} verb={node.parentId ? "Rename or move" : "Rename"}>
						<TextField form={form} name="name" label="Name" required />
						{node.parentId && <Picker form={form} pickers={pickers} kind="node" name="parent" label="Under" required />}
					</InlineForm>
					{node.parentId && (
						<p>
							<Go to={offers.delete.href} tone="danger">
								Delete
							</Go>
						</p>
					)}
				</Panel>
			)}
		</div>
	);
}
