import type { z } from "zod";
import { NodePanel } from "../../../templates/privileges/node-panel.js";
import { PrivilegesPage } from "../../../templates/privileges/privileges-page.js";
import { ticksOf } from "../../lab/manage/grants.js";
import { rightsAt } from "../../lab/manage/node-rights.js";
import { editor, type Failures } from "../../web/editing.js";
import type { Page, UserContext } from "../../web/handlers.js";
import { addressOf, type Query } from "../../web/modes.js";
import { linksFor } from "../links.js";
import { pickers } from "../suggestions/picker.js";
import type { treeQuery } from "./input.js";
import { modes, type Place } from "./modes.js";

/** The tree, beside the rights at its chosen node. */
export function treePage(
	context: UserContext,
	query: Partial<z.output<typeof treeQuery>>,
	failures: Failures = {},
): Page {
	const { staff, offer } = context;
	const { by, nodes } = staff;
	const node = nodes.get(query.node);
	const open = query.open?.split(".").filter(Boolean).map(Number) ?? [node.id];
	const later = (page = 1): number | undefined => (page > 1 ? page : undefined);
	const place: Place = {
		node: node.id,
		open: query.open,
		page: later(query.page),
		resourcePage: later(query.resourcePage),
	};
	const address = (changes: Query): string => addressOf(modes.privileges, { ...place, whole: query.whole, ...changes });

	const rights = rightsAt(by, node.id, { people: query.page, resources: query.resourcePage });
	const rows = Object.fromEntries(
		[...rights.people.items, ...rights.resources.items].map((row) => [row.holder, ticksOf(row.own)]),
	);
	const { form, basis } = editor(node, { Name: node.name, Under: node.parent }, failures);
	const may = {
		people: by.holds("userGrant", node.id),
		resources: by.holds("resourceGrant", node.id),
		node: by.holds("nodeAdmin", node.id),
	};
	const offers = {
		change: offer(modes.changeRights, { place, rows }),
		addRow: offer(modes.addRow, place),
		addNode: offer(modes.addNode, place),
		save: offer(modes.saveNode, { place, ...basis }),
		delete: offer(modes.confirmDeleteNode, node.id),
	};

	const links = linksFor(context);
	const body = (
		<PrivilegesPage
			branches={nodes.branches({ chosen: node.id, open, whole: query.whole })}
			path={node.path.map(({ id }) => id)}
			open={open}
			search={{ path: modes.privileges.path, query: { q: query.q, node: node.id }, address }}
			found={query.q ? nodes.search(query.q) : undefined}
			address={address}
			links={links}
		>
			<NodePanel
				{...{ node, rights, may, offers, form, address, links }}
				failed={failures.edit ?? failures.other}
				other={failures.other}
				pickers={pickers(context)}
			/>
		</PrivilegesPage>
	);
	return { title: `Privileges at ${node.name}`, body };
}
