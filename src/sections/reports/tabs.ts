import type { Tab } from "../../../templates/manage/frame.js";
import { PARTS, type Part } from "../../db/schema/index.js";
import { addressOf } from "../../web/modes.js";
import type { PeriodQuery } from "./input.js";
import { modes } from "./modes.js";

/** Links between the reports, which keep the chosen days. */
export function tabsAt(current: "now" | "site" | Part, { days, from, to }: PeriodQuery = {}): Tab[] {
	const period = { days, from, to };
	return [
		{ label: "Now", href: addressOf(modes.dashboard), current: current === "now" },
		{ label: "Over time", href: addressOf(modes.statistics, period), current: current === "site" },
		...PARTS.map((by) => ({
			label: `By ${by}`,
			href: addressOf(modes.breakdown, { by, ...period }),
			current: current === by,
		})),
	];
}
