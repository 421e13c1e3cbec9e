import { signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

export const modes = defineModes({
	preferences: { kind: "page", access: signedIn, entry: true, nav: "Preferences" },
	setTimeZone: { kind: "action", access: signedIn },
	changePassword: { kind: "action", access: signedIn, continuation: { multicall: false } },
});
