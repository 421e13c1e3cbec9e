import type { Pickers } from "../../../templates/manage/picker.js";
import type { UserContext } from "../../web/handlers.js";
import { modes } from "./modes.js";

/** What a page needs for fields in which a name is picked. */
export function pickers({ staff, offer }: UserContext): Pickers {
	return { offer: offer(modes.suggest, undefined), first: (kind) => staff.directory.suggest(kind) };
}
