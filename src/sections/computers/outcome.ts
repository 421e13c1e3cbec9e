import type { Evacuation } from "../../lab/manage/computers.js";
import { counted } from "../../time/words.js";
import { type Redirect, redirect, type UserContext } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes } from "./modes.js";

export const back = { label: "Computers", href: addressOf(modes.computers) };

/** Where a change leads: on to `location`, unless there are reservations that could not be moved to tell of. */
export function afterChange({ offer }: UserContext, evacuation: Evacuation, location: string, done: string): Redirect {
	if (evacuation.stranded.length > 0) return redirect(offer(modes.stranded, evacuation), { notice: done });
	const moved =
		evacuation.moved > 0 ? ` Moved ${counted(evacuation.moved, "future reservation")} to other computers.` : "";
	return { location, notice: done + moved };
}
