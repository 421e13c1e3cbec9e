import type { Tab } from "../../../templates/manage/frame.js";
import { addressOf, type EntryMode } from "../../web/modes.js";
import { modes } from "./modes.js";

/** The section's two lists. */
export function tabs(current: EntryMode): Tab[] {
	return [
		{ label: "User groups", href: addressOf(modes.groups), current: current === modes.groups },
		{ label: "Resource groups", href: addressOf(modes.resourceGroups), current: current === modes.resourceGroups },
	];
}
