import { anyone, signedIn } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, action, once } = workspace("notifications", signedIn);

export const modes = defineModes({
	notifications: { ...entry, forStaff: false, private: true },
	chooseMail: action,
	renewFeed: once,
	revokeFeed: once,
	// Calendar programs have no cookie. The key in the tail says whose calendar it is.
	calendar: { kind: "page", access: anyone, entry: true, takesTail: true },
});
