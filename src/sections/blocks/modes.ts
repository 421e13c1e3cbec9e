import { z } from "zod";
import { planShape } from "../../lab/blocks/plan.js";
import { those } from "../../web/access.js";
import { basis } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, action, once } = workspace(
	"blocks",
	those((user) => user.permits("manageBlocks") || user.managesGroup()),
	["blocks"],
);

/** A block, and the state in which it was seen. */
const seenBlock = z.object({ id: z.number(), seen: basis.shape.seen });

/** A plan that is not saved yet: for a new block, or as a change to one. */
const draft = z.object({ plan: planShape, of: seenBlock.nullable() });

export type Draft = z.output<typeof draft>;

export const modes = defineModes({
	blocks: { ...entry, nav: "Blocks" },
	block: entry,
	newBlock: entry,
	changeBlock: entry,
	checkBlock: { ...action, data: seenBlock.nullable() },
	previewBlock: { ...page, data: draft },
	reviseBlock: { ...page, data: draft },
	// Saving also spends its preview, so that Back cannot lead to a second block.
	saveBlock: { ...once, data: draft, continuation: { multicall: false, deleteFromSelf: false, repeatProtect: true } },
	decideBlock: { ...once, data: seenBlock.extend({ misfits: z.array(z.string()) }) },
	confirmSkipDate: { ...page, data: z.object({ id: z.number(), times: z.array(z.number()) }) },
	skipDate: { ...once, data: z.object({ id: z.number(), date: z.string() }) },
	topUpBlock: { ...action, data: z.object({ id: z.number(), times: z.array(z.number()) }) },
	confirmCancelBlock: { ...page, data: z.number() },
	cancelBlock: { ...once, data: z.number() },
	classroom: entry,
	extendClass: { ...once, data: z.object({ id: z.number(), end: z.number(), lengths: z.array(z.number()) }) },
	confirmEndClass: { ...page, data: z.number() },
	endClass: { ...once, data: z.number() },
});
