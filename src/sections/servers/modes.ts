import { z } from "zod";
import { signedIn, those } from "../../web/access.js";
import { basis } from "../../web/editing.js";
import { defineModes } from "../../web/modes.js";

const mayRun = those((user) => user.holds("serverCheckOut"));
const once = { multicall: false };

export const modes = defineModes({
	newServer: { kind: "page", access: mayRun, data: z.number() },
	reserveServer: {
		kind: "action",
		access: mayRun,
		data: z.object({ imageId: z.number(), zone: z.string() }),
		continuation: once,
	},
	// A server's admins need no privilege of their own.
	server: { kind: "page", access: signedIn, data: z.array(z.number()) },
	saveServer: {
		kind: "action",
		access: signedIn,
		data: basis.extend({ id: z.number(), zone: z.string() }),
		continuation: once,
	},
});
