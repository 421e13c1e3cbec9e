import { z } from "zod";
import { MINUTE } from "../../time/clock.js";
import { anyone, signedIn } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, action, once } = workspace("api-tokens", signedIn, ["api"]);

export const modes = defineModes({
	api: { kind: "page", entry: true, access: anyone, scripts: ["api"] },
	apiTokens: { ...entry, forStaff: false, private: true },
	makeApiToken: once,
	/** The token is sealed, as the database must not show it. */
	newApiToken: { ...page, private: true, data: z.string(), continuation: { duration: 5 * MINUTE } },
	revokeApiToken: { ...action, data: z.array(z.number()) },
});
