import { those } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

export const modes = defineModes({
	suggest: { kind: "page", access: those((user) => user.isStaff), fragment: "suggestions" },
});
