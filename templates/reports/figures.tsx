import { type Figures, meanWait } from "../../src/lab/reports/figures.js";
import type { Html } from "../html.js";
import type { Column } from "../manage/list.js";
import { hours, number, shortTime } from "./words.js";

export interface Headline {
	label: string;
	value: string;
	note: string;
	/** Whether it calls for attention. */
	marked?: boolean;
}

/** The few numbers at the top of a report. */
export function Headlines({ items }: { items: Headline[] }): Html {
	return (
		<dl class="figures">
			{items.map(({ label, value, note, marked }) => (
				<div class={marked ? "panel marked" : "panel"}>
					<dt>{label}</dt>
					<dd>
						{value} <span class="hint long">{note}</span>
					</dd>
				</div>
			))}
		</dl>
	);
}

/** A column for each figure. */
export const figureColumns: Column<Figures>[] = [
	{ title: "Reservations", sort: "reservations", kind: "number", cell: (row) => number(row.reservations) },
	{ title: "Hours", sort: "hours", kind: "number", cell: (row) => hours(row.heldMs) },
	{ title: "Most at once", sort: "peak", kind: "number", cell: (row) => number(row.peak) },
	{ title: "Time to ready", sort: "ready", kind: "number", cell: (row) => shortTime(meanWait(row)) },
	{ title: "No-shows", sort: "no-shows", kind: "number", cell: (row) => number(row.noShows) },
	{ title: "Refusals", sort: "refused", kind: "number", cell: (row) => number(row.refused) },
	{ title: "Turned away", sort: "full", kind: "number", cell: (row) => number(row.turnedAway) },
];
