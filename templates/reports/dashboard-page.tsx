import type { Failure, Present } from "../../src/lab/reports/present.js";
import type { LocalTime } from "../../src/time/words.js";
import { Health } from "../hosts/hosts-page.js";
import type { Html } from "../html.js";
import { Heading, Panel, type Tab, Tabs } from "../manage/frame.js";
import type { LinkTo } from "../manage/links.js";
import { Table } from "../manage/list.js";
import { Meter } from "./charts.js";
import { type Headline, Headlines } from "./figures.js";
import { number } from "./words.js";

const MOST_IMAGES = 10;

const WHAT_FAILED: Partial<Record<Failure["kind"], string>> = {
	start: "did not start",
	lost: "vanished",
	capture: "could not be captured",
};

interface DashboardProps {
	present: Present;
	tabs: Tab[];
	/** Absent once it has been stopped. */
	refresh: { seconds: number; address: string } | undefined;
	links: Record<"computer" | "host" | "image", LinkTo> & { refreshSwitch: string };
	time: LocalTime;
}

/** The lab as it is now. */
export function DashboardPage(props: DashboardProps): Html {
	const { present, tabs, refresh, links, time } = props;
	const poll = refresh && {
		"hx-get": refresh.address,
		"hx-trigger": `every ${refresh.seconds}s`,
		"hx-sync": "closest .workspace:abort",
	};
	const about = (
		<>
			<span id={refresh ? "poll" : "still"} {...poll}>
				As of {time.moment(time.now)}.
			</span>{" "}
			<a href={links.refreshSwitch}>{refresh ? "Stop refreshing" : "Refresh again"}</a>
		</>
	);
	return (
		<>
			<Heading title="Dashboard" about={about}>
				<Tabs tabs={tabs} />
			</Heading>
			<Headlines items={headlinesOf(present)} />
			<div class="columns even">
				<Images {...props} />
				<Hosts {...props} />
			</div>
			<Failures {...props} />
		</>
	);
}

function headlinesOf({ inUse, queued, waitlisted, computers, failures }: Present): Headline[] {
	const { inService, outOfService } = computers;
	return [
		{ label: "Seats in use", value: number(inUse), note: `of ${number(inService)} in service` },
		{ label: "Queue", value: number(queued), note: "seats on their way" },
		{ label: "Waitlist", value: number(waitlisted), note: "waiting for a seat", marked: waitlisted > 0 },
		{ label: "Out of service", value: number(outOfService), note: `of ${number(inService + outOfService)}` },
		{ label: "Failures", value: number(failures.count), note: "in 24 hours", marked: failures.count > 0 },
	];
}

function Load(props: { name: string; href: string | undefined; used: number; of: number }): Html {
	return (
		<div class="metered">
			<a href={props.href}>{props.name}</a>
			<Meter part={props.used} whole={props.of} marked={props.used >= props.of} />
		</div>
	);
}

function Images({ present: { images }, links }: DashboardProps): Html {
	const about = images.length > MOST_IMAGES && `The ${MOST_IMAGES} most wanted, of ${images.length} in use.`;
	return (
		<Panel title="Images" about={about}>
			<Table
				label="Images in use"
				rows={images.slice(0, MOST_IMAGES)}
				empty="Nobody has a seat, or waits for one."
				columns={[
					{
						title: "Name",
						cell: ({ image, inUse, able }) => (
							<Load name={image.prettyname} href={links.image(image.id)} used={inUse} of={able} />
						),
					},
					{ title: "In use", kind: "number", cell: ({ inUse, able }) => `${inUse} of ${able}` },
					{ title: "Queue", kind: "number", cell: ({ queued }) => queued },
					{ title: "Waitlist", kind: "number", cell: ({ waitlisted }) => waitlisted },
				]}
			/>
		</Panel>
	);
}

function Hosts({ present: { hosts }, links }: DashboardProps): Html {
	return (
		<Panel title="Hosts">
			<Table
				label="Hosts with computers"
				rows={hosts.filter(({ computers }) => computers.length > 0)}
				empty="No host has a computer yet."
				columns={[
					{
						title: "Name",
						cell: ({ id, name, seats, computers }) => (
							<Load name={name} href={links.host(id)} used={seats.used} of={computers.length} />
						),
					},
					{ title: "In use", kind: "number", cell: ({ seats, computers }) => `${seats.used} of ${computers.length}` },
					{ title: "State", cell: (host) => <Health {...host} /> },
				]}
			/>
		</Panel>
	);
}

function Failures({ present: { failures }, links, time }: DashboardProps): Html {
	const what = ({ image, kind, computer, detail }: Failure): Html => (
		<>
			{image} on <a href={links.computer(computer.id)}>{computer.name}</a> {WHAT_FAILED[kind]}.
			{detail && <span class="hint long">{detail}</span>}
		</>
	);
	return (
		<Panel title="Latest failures">
			<Table
				label="Failures"
				wordy
				rows={failures.latest}
				empty="No seat has failed in the last 24 hours."
				columns={[
					{ title: "When", cell: ({ at }) => time.moment(at) },
					{ title: "What", cell: what },
				]}
			/>
		</Panel>
	);
}
