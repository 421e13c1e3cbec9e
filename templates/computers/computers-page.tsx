import type { Paged } from "../../src/lab/paging.js";
import type { Machine } from "../../src/lab/rulebook.js";
import { counted } from "../../src/time/words.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { DownloadLink, Go, Heading, Tabs } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { List, type ListState, Search } from "../manage/list.js";
import { states } from "./computer-fields.js";

type Listed = Machine & { usedBy: string | undefined };

interface ComputersProps {
	computers: Paged<Listed>;
	list: ListState;
	choose: Offer;
	adding: { add: string; import: string } | false;
	export: string;
	links: Links;
}

function State({ state, stateReason, usedBy, host, problem }: Listed): Html {
	const [tone, label] =
		state !== "available"
			? [state === "failed" ? "bad" : "warn", states[state]]
			: host.problem || problem
				? ["bad", problem ? "Not working" : "Host is down"]
				: usedBy
					? ["plain", "In use"]
					: ["good", "Available"];
	return (
		<>
			<span class={`badge ${tone}`}>{label}</span>{" "}
			<span class="hint">{[stateReason, usedBy].filter(Boolean).join(" · ")}</span>
		</>
	);
}

/** The computers that someone may edit, with boxes for choosing several. */
export function ComputersPage({ computers, list, choose, adding, links, ...props }: ComputersProps): Html {
	const tabs = Object.entries({ "": "All", ...states }).map(([state, label]) => ({
		label,
		href: list.address({ state }),
		current: state === (list.query.state ?? ""),
	}));
	const box = ({ id, name }: Listed): Html => (
		<input id={`row-${id}`} type="checkbox" name="row" value={id} aria-label={`Choose ${name}`} />
	);
	return (
		<>
			<Heading
				title="Computers"
				about="A computer is one seat: room for a sandbox, container or virtual machine on a host, or a real machine."
			>
				<DownloadLink to={props.export} />
				{adding && <Go to={adding.import}>Import</Go>}
				{adding && (
					<Go to={adding.add} tone="primary">
						Add computers
					</Go>
				)}
			</Heading>
			<div class="panel stack">
				<Search list={list} label="Search names, groups and hosts">
					<Tabs tabs={tabs} />
				</Search>
				<OfferForm offer={choose} method="get" class="stack">
					{computers.total !== 0 && (
						<div class="row">
							<label class="choice">
								<input type="checkbox" name="all" value="yes" /> All {counted(computers.total ?? 0, "computer")} in this
								list
							</label>
							{["Change", "Move", "Reload", "Delete"].map((verb) => (
								<button type="submit" class="small" name="to" value={verb.toLowerCase()}>
									{verb}
								</button>
							))}
						</div>
					)}
					<List
						label="Computers"
						page={computers}
						list={list}
						empty="There are no such computers for you to edit."
						columns={[
							{ title: "Choose", kind: "control", cell: box },
							{ title: "Name", sort: "name", cell: ({ id, name }) => <a href={links.computer(id)}>{name}</a> },
							{ title: "State", sort: "state", cell: (computer) => <State {...computer} /> },
							{ title: "Host", sort: "host", kind: "minor", cell: ({ host }) => host.name },
							{ title: "Schedule", kind: "minor", cell: ({ schedule }) => schedule?.name },
							{ title: "Memory", sort: "memory", kind: "minor", cell: ({ memoryMb }) => `${memoryMb} MB` },
						]}
					/>
				</OfferForm>
			</div>
		</>
	);
}
