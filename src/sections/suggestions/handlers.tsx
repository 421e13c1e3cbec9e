import { z } from "zod";
import { Suggestions } from "../../../templates/manage/picker.js";
import { KINDS } from "../../lab/manage/directory.js";
import { view } from "../../web/handlers.js";
import { modes } from "./modes.js";

/** htmx sends what was typed under the field's own name, whatever that is. */
const suggestInput = z.object({ kind: z.enum(KINDS), field: z.string() }).catchall(z.string().max(4000));

export const suggest = view(modes.suggest, {
	input: suggestInput,
	show({ staff, input }) {
		const typed = Object.hasOwn(input, input.field) ? input[input.field] : "";
		const fragment = <Suggestions names={staff.directory.suggest(input.kind, typed?.slice(0, 200))} />;
		return { title: "Suggestions", body: <datalist>{fragment}</datalist>, fragment };
	},
});
