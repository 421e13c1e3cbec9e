import type { Announcement, MaintenanceWindow } from "../../src/db/schema/index.js";
import { HOUR, NO_END } from "../../src/time/clock.js";
import type { LocalTime } from "../../src/time/words.js";
import type { Html } from "../html.js";
import { Go, Heading, Panel } from "../manage/frame.js";
import { Table } from "../manage/list.js";

interface NoticesProps {
	windows: (MaintenanceWindow & { href: string })[];
	announcements: (Announcement & { href: string })[];
	schedule: string;
	announce: string;
	time: LocalTime;
}

function WindowState({ window, time }: { window: MaintenanceWindow; time: LocalTime }): Html {
	if (window.start <= time.now) return <span class="badge warn">Under way</span>;
	if (window.start - window.announceHours * HOUR <= time.now) return <span class="badge good">Announced</span>;
	return <span class="badge plain">Not announced yet</span>;
}

/** The maintenance and the announcements that are under way or still to come. */
export function NoticesPage({ windows, announcements, schedule, announce, time }: NoticesProps): Html {
	return (
		<>
			<Heading title="Notices" about={`What everyone is told at the top of each page. Times are in ${time.zone}.`}>
				<Go to={announce}>Post an announcement</Go>
				<Go to={schedule} tone="primary">
					Schedule maintenance
				</Go>
			</Heading>
			<Panel title="Maintenance">
				<Table
					label="Maintenance"
					wordy
					rows={windows}
					empty="None is planned. Schedule some to keep a time free of reservations."
					columns={[
						{ title: "When", cell: (window) => <a href={window.href}>{time.period(window)}</a> },
						{ title: "Message", cell: ({ message }) => message },
						{ title: "State", cell: (window) => <WindowState window={window} time={time} /> },
					]}
				/>
			</Panel>
			<Panel title="Announcements">
				<Table
					label="Announcements to come or showing"
					wordy
					rows={announcements}
					empty="There are none. Post one to tell everyone something."
					columns={[
						{ title: "Message", cell: ({ href, message }) => <a href={href}>{message}</a> },
						{
							title: "Shown",
							cell: (one) => (one.end === NO_END ? `From ${time.stamp(one.start)}` : time.period(one)),
						},
						{ title: "To", cell: ({ isPublic }) => (isPublic ? "Everyone" : "Those signed in") },
					]}
				/>
			</Panel>
		</>
	);
}
