import type { Part } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import type { BreakdownRow } from "../../src/lab/reports/breakdown.js";
import type { Html } from "../html.js";
import { DownloadLink } from "../manage/frame.js";
import { List, type ListState, Search } from "../manage/list.js";
import { Meter } from "./charts.js";
import { figureColumns } from "./figures.js";

interface BreakdownProps {
	by: Part;
	rows: Paged<BreakdownRow>;
	list: ListState;
	links: { download: string; one(id: number): string };
}

/** The figures of each image, group or affiliation. */
export function Breakdown({ by, rows, list, links }: BreakdownProps): Html {
	const most = Math.max(...rows.items.map(({ heldMs }) => heldMs));
	const named = ({ id, name, heldMs }: BreakdownRow): Html => (
		<div class="metered">
			<a href={links.one(id)}>{name}</a>
			<Meter part={heldMs} whole={most} />
		</div>
	);
	return (
		<div class="panel stack">
			<Search list={list} label={`Search ${by}s`}>
				<DownloadLink to={links.download} />
			</Search>
			<List
				label={`Figures by ${by}`}
				page={rows}
				list={list}
				empty={`No ${by} had a reservation or a refusal on these days.`}
				columns={[{ title: "Name", sort: "name", cell: named }, ...figureColumns]}
			/>
			<p class="hint">
				Bars compare hours, and a name leads to its charts. “Turned away” counts the refusals for lack of seats.
				{by === "group" && " A reservation counts for each group that its user was in."}
			</p>
		</div>
	);
}
