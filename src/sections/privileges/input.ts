import { z } from "zod";
import { attributes, flags, keysOf, privileges } from "../../lab/manage/vocabulary.js";
import { filledLine, line, pageNumber, pickedName, searchText, wholeNumber } from "../../web/fields.js";

export const treeQuery = z.object({
	node: wholeNumber().optional(),
	/** The ids of the unfolded nodes, joined by dots. */
	open: z
		.string()
		.regex(/^[\d.]{0,2000}$/)
		.optional()
		.catch(undefined),
	/** The node that shows all its children. */
	whole: wholeNumber().optional(),
	q: searchText,
	page: pageNumber,
	resourcePage: pageNumber,
});

const ticks = [...keysOf(privileges), ...keysOf(attributes), ...keysOf(flags)];

/** A button's value: "group 3,imageAdmin,on", or "group 3,row,off" to remove the row. */
export const changeInput = z.strictObject({
	change: z
		.string()
		.transform((text) => text.split(","))
		.pipe(z.tuple([z.string(), z.enum([...ticks, "row"]), z.enum(["on", "off"])])),
});

export const addRowInput = z.strictObject({
	group: pickedName("The group").optional(),
	user: pickedName("The user").optional(),
	resources: pickedName("The resource group").optional(),
});

export const addNodeInput = z.strictObject({ child: filledLine("The new node's name") });

export const nodeInput = z.strictObject({ name: filledLine("The name"), parent: line("The parent", 4000) });

export const explainQuery = z.object({ user: line("The user", 200), image: line("The image", 200) });

export const publishQuery = z.object({ image: line("The image", 200), group: line("The group", 200) });

export const publishInput = z.strictObject({
	image: pickedName("The image"),
	group: pickedName("The group"),
	computers: pickedName("The computer group"),
	under: pickedName("The node"),
	teacher: line("The teacher", 200),
});
