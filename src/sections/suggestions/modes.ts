import { keysOf, permissions, privileges } from "../../lab/manage/vocabulary.js";
import { those } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

const managing = keysOf(privileges).filter((privilege) => !privilege.endsWith("CheckOut"));

/** Anyone who manages anything, and so has forms in which to pick a name. */
const staff = those(
	(user) =>
		managing.some((privilege) => user.holds(privilege)) ||
		user.permits(...keysOf(permissions)) ||
		user.managesAGroup ||
		(["image", "computer", "schedule"] as const).some((type) => user.managesSome(type)),
);

export const modes = defineModes({
	suggest: { kind: "page", access: staff, fragment: "suggestions" },
});
