import { anyone, signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

// Nothing can be offered before there is a user, so the actions that sign someone in are entry modes.
export const modes = defineModes({
	selectauth: { kind: "page", access: anyone, entry: true },
	signIn: { kind: "action", access: anyone, entry: true },
	checkCookie: { kind: "page", access: anyone, entry: true },
	signOut: { kind: "action", access: signedIn, whileViewing: true },
	stopViewing: { kind: "action", access: signedIn, whileViewing: true },
	setup: { kind: "page", access: anyone, entry: true },
	createAdmin: { kind: "action", access: anyone, entry: true },
	invitation: { kind: "page", access: anyone, entry: true },
	choosePassword: { kind: "action", access: anyone, entry: true },
});
