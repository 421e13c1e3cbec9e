import { signedIn } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry } = workspace("notifications", signedIn);

export const modes = defineModes({
	notifications: { ...entry, forStaff: false, private: true },
});
