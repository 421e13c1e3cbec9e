import { z } from "zod";
import { signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

export const modes = defineModes({
	example: { kind: "page", access: signedIn, entry: true, nav: "Example", scripts: ["htmx"] },
	exampleChoose: { kind: "action", access: signedIn, data: z.object({ options: z.array(z.string()) }) },
	exampleUpdate: { kind: "page", access: signedIn, fragment: "examplediv", scripts: ["htmx"] },
});
