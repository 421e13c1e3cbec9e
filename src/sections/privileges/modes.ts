import { z } from "zod";
import { holding, those } from "../../web/access.js";
import { basis, confirmed } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const inTree = holding("nodeAdmin", "userGrant", "resourceGrant");
const publishing = those((user) =>
	(["groupAdmin", "nodeAdmin", "userGrant", "resourceGrant"] as const).every((one) => user.holds(one)),
);
const { entry, page, action, once } = workspace("privileges", inTree, ["tree"]);

/** The node that a form was on, and how the tree was unfolded, to come back to. */
const place = z.object({
	node: z.number(),
	open: z.string().optional(),
	page: z.number().optional(),
	resourcePage: z.number().optional(),
});

export type Place = z.output<typeof place>;

export const modes = defineModes({
	privileges: { ...entry, nav: "Privileges" },
	// Keyed by holder: the boxes that were ticked in its row.
	changeRights: { ...action, data: z.object({ place, rows: z.record(z.string(), z.array(z.string())) }) },
	addRow: { ...action, data: place },
	addNode: { ...once, data: place },
	saveNode: { ...once, data: basis.extend({ place }) },
	confirmDeleteNode: { ...page, data: z.number() },
	deleteNode: { ...once, data: confirmed },
	explain: { ...entry, access: those((user) => inTree.allows(user) || user.permits("lookUpUsers", "manageUsers")) },
	publish: { ...entry, access: publishing },
	publishImage: { ...once, access: publishing },
});
