import type { Schedule } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import type { Html } from "../html.js";
import { Go, Heading } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { List, type ListState, Search } from "../manage/list.js";

interface SchedulesProps {
	schedules: Paged<Schedule & { computers: number }>;
	list: ListState;
	add: string | false;
	links: Links;
}

const hoursAWeek = ({ ranges }: Schedule): number =>
	Math.round(ranges.reduce((sum, [opens, closes]) => sum + closes - opens, 0) / 6) / 10;

/** The schedules that someone may edit. */
export function SchedulesPage({ schedules, list, add, links }: SchedulesProps): Html {
	return (
		<>
			<Heading title="Schedules" about="A computer can be reserved only while its schedule is open.">
				<Go to={add} tone="primary">
					Add a schedule
				</Go>
			</Heading>
			<div class="panel stack">
				<Search list={list} label="Search schedules" />
				<List
					label="Schedules"
					page={schedules}
					list={list}
					empty="There are no schedules for you to edit."
					columns={[
						{ title: "Name", sort: "name", cell: ({ id, name }) => <a href={links.schedule(id)}>{name}</a> },
						{ title: "Time zone", sort: "zone", kind: "minor", cell: (schedule) => schedule.timeZone },
						{ title: "Hours a week", kind: "number", cell: hoursAWeek },
						{ title: "Computers", kind: "number", cell: (schedule) => schedule.computers },
					]}
				/>
			</div>
		</>
	);
}
