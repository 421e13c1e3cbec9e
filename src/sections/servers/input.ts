import { z } from "zod";
import { filledLine, line } from "../../web/fields.js";
import { endFields, startFields } from "../../web/moments.js";

export const serverInput = z.strictObject({
	name: filledLine("The name"),
	admins: line("The admin group"),
	logins: line("The login group"),
	...endFields,
});

export const newServerInput = serverInput.extend(startFields);
