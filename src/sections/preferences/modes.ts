import { z } from "zod";
import { signedIn } from "../../web/access.js";
import { basis } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, action, once } = workspace("preferences", signedIn);

export const modes = defineModes({
	preferences: { ...entry, nav: "Preferences", forStaff: false },
	myData: { ...entry, forStaff: false, private: true },
	saveProfile: { ...once, data: basis },
	changePassword: once,
	addKeys: action,
	removeKey: { ...action, data: z.array(z.number()) },
	signOutElsewhere: { ...action, data: z.array(z.string()) },
});
