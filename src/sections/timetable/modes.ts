import { z } from "zod";
import { signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

export const modes = defineModes({
	timetable: { kind: "page", access: signedIn, entry: true, nav: "Timetable", scripts: ["timetable"] },
	bookSlot: {
		kind: "action",
		access: signedIn,
		data: z.object({
			imageId: z.number(),
			minutes: z.number(),
			starts: z.array(z.union([z.number(), z.literal("now")])),
		}),
		continuation: { multicall: false },
	},
});
