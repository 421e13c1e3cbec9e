import type { ListedBlock } from "../../src/lab/blocks/block-records.js";
import type { RunningClass } from "../../src/lab/blocks/classrooms.js";
import { daysInWords } from "../../src/lab/blocks/recurrence-words.js";
import type { Paged } from "../../src/lab/paging.js";
import type { LocalTime } from "../../src/time/words.js";
import type { Html } from "../html.js";
import { Go, Heading, Panel, Tabs } from "../manage/frame.js";
import { List, type ListState, Search } from "../manage/list.js";
import { StateBadge } from "./parts.js";

interface BlocksProps {
	blocks: Paged<ListedBlock>;
	list: ListState;
	/** How many need a decision. */
	waiting: number;
	running: RunningClass[];
	decides: boolean;
	time: LocalTime;
	add: string;
	pageOf(id: number): string;
	classroomOf(timeId: number): string;
}

/** The blocks that someone may see, under the classes that are on now. */
export function BlocksPage({ blocks, list, waiting, running, time, ...props }: BlocksProps): Html {
	const add = props.decides ? "Add a block" : "Request a block";
	const views = [
		{ show: undefined, label: "Current", empty: `There are none. Choose “${add}” to book a whole term in one form.` },
		{ show: "waiting", label: `Waiting (${waiting})`, empty: "No request is waiting for a decision." },
		{ show: "past", label: "Past", empty: "No block is over, refused or cancelled." },
	].map((view) => ({ ...view, href: list.address({ show: view.show }), current: list.query.show === view.show }));
	return (
		<>
			<Heading title="Blocks" about="Seats that are held for classes.">
				<Go to={props.add} tone="primary">
					{add}
				</Go>
			</Heading>
			{running.length > 0 && (
				<Panel title="On now">
					<ul class="found">
						{running.map(({ id, name, ...period }) => (
							<li class="row spread">
								<p>
									<strong>{name}</strong> <span class="hint long">{time.period(period)}</span>
								</p>
								<Go to={props.classroomOf(id)}>
									Live view <span class="unseen">of {name}</span>
								</Go>
							</li>
						))}
					</ul>
				</Panel>
			)}
			<div class="panel stack">
				<Search list={list} label="Search blocks and groups">
					<Tabs tabs={views} />
				</Search>
				<List
					label="Blocks"
					page={blocks}
					list={list}
					wordy
					empty={views.find(({ current }) => current)?.empty}
					columns={[
						list.query.show !== "past" && { title: "Next", sort: "next", cell: ({ next }) => next && time.stamp(next) },
						{
							title: "Name",
							sort: "name",
							cell: ({ id, name, recurrence }) => (
								<>
									<a href={props.pageOf(id)}>{name}</a> <span class="hint long">{daysInWords(recurrence)}</span>
								</>
							),
						},
						{ title: "Group", cell: ({ group }) => group },
						{ title: "Seats", cell: ({ seats, image }) => `${seats} × ${image}` },
						{ title: "Owner", kind: "minor", cell: ({ owner }) => owner },
						{ title: "State", cell: (block) => <StateBadge {...block} /> },
					]}
				/>
			</div>
		</>
	);
}
