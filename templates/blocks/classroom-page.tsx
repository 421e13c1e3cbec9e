import type { Classroom, Presence } from "../../src/lab/blocks/classrooms.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { type FormState, SelectField } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Go, Heading, InlineForm, type Link, Panel, Poll } from "../manage/frame.js";

interface ClassroomProps {
	classroom: Classroom;
	time: LocalTime;
	form: FormState | undefined;
	lengths: number[];
	back: Link;
	/** The page's addresses with and without updates, as long as it has anything to update. */
	updates: { paused: boolean; seconds: number; on: string; off: string } | false;
	offers: { extend: Offer; end: string } | undefined;
}

const presences: Record<Presence, [tone: string, label: string]> = {
	connected: ["good", "Connected"],
	away: ["warn", "Disconnected"],
	ready: ["warn", "Not connected yet"],
	starting: ["warn", "Seat is starting"],
	booked: ["plain", "Has a seat"],
	left: ["plain", "Came and left"],
	absent: ["plain", "Has no seat"],
};

const phases = { coming: "Not started", running: "On now", over: "Over", cancelled: "Cancelled" };

/** One class as its teacher sees it: who is connected, and who is not. */
export function ClassroomPage({ classroom, time, form, lengths, back, updates, offers }: ClassroomProps): Html {
	const { block, phase, people, unlisted, taken, held, releaseAt } = classroom;
	const figures = {
		Connected: people.filter(({ presence }) => presence === "connected").length,
		"Seats taken": `${taken} of ${block.seats}`,
		"Still held": held,
	};
	return (
		<>
			<Heading title={block.name} about={`${phases[phase]}. ${time.period(classroom)}`} back={back} failed={form}>
				<Go to={offers?.end} tone="danger">
					End class
				</Go>
			</Heading>
			{updates && (
				<div class="columns">
					<div class="panel stack">
						<dl class="figures tallies">
							{Object.entries(figures).map(([label, figure]) => (
								<div>
									<dt>{label}</dt>
									<dd>{figure}</dd>
								</div>
							))}
						</dl>
						{held > 0 && releaseAt !== null && (
							<p class="hint">Seats that nobody has taken go back to everyone at {time.moment(releaseAt)}.</p>
						)}
					</div>
					{offers && (
						<div class="panel">
							<InlineForm offer={offers.extend} verb="Extend">
								<SelectField
									form={form ?? { values: { minutes: "15" }, errors: [] }}
									name="minutes"
									label="Extend the whole class by"
									options={lengths.map((minutes) => ({ value: minutes, label: duration(minutes) }))}
								/>
							</InlineForm>
						</div>
					)}
				</div>
			)}
			<Panel title={block.group || "Members"}>
				{updates && <Updates {...updates} />}
				{people.length === 0 && <p class="empty">The group has no members, and nobody has taken a seat.</p>}
				<ul class="class-list">
					{people.map(({ id, name, presence, computer }) => (
						<li id={`member-${id}`} class={presences[presence][0]}>
							<strong>{name}</strong>{" "}
							<span class="state">{!updates && presence === "absent" ? "Did not come" : presences[presence][1]}</span>{" "}
							{computer && <span class="hint">{computer}</span>}
						</li>
					))}
				</ul>
				{unlisted > 0 && <p class="hint">And {unlisted} more who have no seat.</p>}
			</Panel>
		</>
	);
}

function Updates({ paused, seconds, on, off }: Exclude<ClassroomProps["updates"], false>): Html {
	if (paused) {
		return (
			<p class="hint">
				Updates are paused. <a href={on}>Resume</a>
			</p>
		);
	}
	return (
		<div class="row">
			<Poll address={on} seconds={seconds}>
				This page keeps itself up to date.
			</Poll>
			<a class="hint" href={off}>
				Pause
			</a>
		</div>
	);
}
