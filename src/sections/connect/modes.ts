import { z } from "zod";
import { signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

export const modes = defineModes({
	connect: { kind: "action", access: signedIn, data: z.array(z.number()) },
	connection: { kind: "page", access: signedIn, data: z.number(), scripts: ["terminal"] },
	terminal: { kind: "socket", access: signedIn, data: z.number() },
});
