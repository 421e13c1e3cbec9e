import { z } from "zod";
import type { ComputerFile } from "../../lab/manage/computer-import.js";
import { HOUR } from "../../time/clock.js";
import { holding, those } from "../../web/access.js";
import { basis, edited } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, action, once } = workspace(
	"computers",
	those((user) => user.managesSome("computer")),
);

const ids = z.array(z.number());
const file = z.custom<ComputerFile>();
const adding = holding("computerAdmin");

export const states = z.enum(["available", "maintenance", "failed"]);

export const modes = defineModes({
	computers: { ...entry, nav: "Computers" },
	computer: entry,
	newComputers: { ...entry, access: adding },
	addComputers: { ...once, access: adding },
	saveComputer: { ...once, data: edited },
	exportComputers: entry,

	// The rows that were shown, and the search that "all" stands for.
	chosenComputers: { ...page, data: z.object({ shown: ids, q: z.string(), state: states.optional() }) },
	changeComputers: { ...once, data: basis.extend({ ids }) },
	moveComputers: { ...once, data: basis.extend({ ids, imageIds: ids }) },
	reloadComputers: { ...once, data: z.object({ ids, seen: z.array(z.string()) }) },
	deleteComputers: { ...once, data: z.object({ ids, seen: z.array(z.string()) }) },
	stranded: { ...page, data: z.object({ moved: z.number(), stranded: ids }) },

	computerFile: { ...entry, access: adding },
	readComputers: { ...action, access: adding, upload: true },
	previewComputers: { ...page, access: adding, data: file, continuation: { duration: HOUR } },
	importComputers: {
		...once,
		access: adding,
		data: z.object({ file, fingerprint: z.string() }),
		continuation: { multicall: false, deleteFromSelf: false, repeatProtect: true, duration: HOUR },
	},
});
