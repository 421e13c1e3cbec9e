import { anyone, signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

const page = { kind: "page", access: anyone, entry: true } as const;
// Nothing can be offered before there is a user, so the actions that sign someone in are entry modes.
const action = { kind: "action", access: anyone, entry: true } as const;

export const modes = defineModes({
	selectauth: page,
	signIn: action,
	askForCode: page,
	enterCode: action,
	checkCookie: page,

	// The trip to another site. A browser makes it by redirects alone, so these are pages, though the last signs in.
	startSignIn: page,
	callback: { ...page, takesTail: true, fromElsewhere: true },
	finishSignIn: page,
	metadata: { ...page, takesTail: true },

	signOut: { kind: "action", access: signedIn, whileViewing: true, beforeSecondFactor: true },
	stopViewing: { kind: "action", access: signedIn, whileViewing: true, beforeSecondFactor: true },
	setup: page,
	createAdmin: action,
	invitation: page,
	choosePassword: action,
	forgotPassword: page,
	askForReset: action,
	newPassword: page,
	resetPassword: action,
});
