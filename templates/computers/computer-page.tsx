import type { Ending, FailureKind, ResourceGroup } from "../../src/db/schema/index.js";
import type { ComputerEvent } from "../../src/lab/manage/inventory.js";
import type { OverseenReservation } from "../../src/lab/manage/oversight.js";
import type { Machine } from "../../src/lab/rulebook.js";
import type { LocalTime } from "../../src/time/words.js";
import { TextField } from "../components/form.js";
import { Notice } from "../components/notice.js";
import { linkTo, type Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Changes } from "../manage/changes.js";
import { Editor, Go, Heading, LinkList, Panel } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { Table } from "../manage/list.js";
import { Picker } from "../manage/picker.js";
import { endings, reservationColumns } from "../manage/reservation-columns.js";
import { ComputerFields, type ComputerFormProps, StateFields } from "./computer-fields.js";

interface ComputerProps extends ComputerFormProps {
	computer: Machine;
	groups: ResourceGroup[];
	reservations: OverseenReservation[];
	history: ComputerEvent[];
	offers: { save: Offer; choose: Offer };
	links: Links;
	time: LocalTime;
}

/** The form for one new computer, or a numbered range. */
export function NewComputersPage(props: ComputerFormProps & { offer: Offer }): Html {
	const { form, back, pickers, offer } = props;
	return (
		<div class="medium stack">
			<Heading title="Add computers" back={back} failed={form} />
			<div class="panel">
				<Editor offer={offer} verb="Add">
					<TextField form={form} name="name" label="Name" hint="One name, or a range such as pc-[01-20]." required />
					<Picker
						form={form}
						pickers={pickers}
						kind="computer group"
						name="group"
						label="Group"
						hint="Images run on groups of computers, which are made under Groups. You can also choose one later."
					/>
					<ComputerFields {...props} />
				</Editor>
			</div>
		</div>
	);
}

/** One computer. */
export function ComputerPage(props: ComputerProps): Html {
	const { computer, groups, reservations, history, form, offers, back, links, time } = props;
	const { when, user, image, state } = reservationColumns(time);
	const problem = computer.problem ?? computer.host.problem;
	return (
		<>
			<Heading title={computer.name} back={back} failed={form}>
				<Go to={linkTo(offers.choose, { row: computer.id, to: "delete" })} tone="danger">
					Delete
				</Go>
				<Go to={linkTo(offers.choose, { row: computer.id, to: "reload" })}>Reload</Go>
			</Heading>
			{problem && <Notice tone="bad">{problem}</Notice>}
			{computer.state === "failed" && (
				<Notice tone="bad">It is out of use. {computer.stateReason} Once it is mended, Reload puts it back.</Notice>
			)}
			<div class="columns">
				<div class="stack">
					<Panel title="Settings">
						<Editor offer={offers.save}>
							<TextField form={form} name="name" label="Name" required />
							<StateFields form={form} />
							<ComputerFields {...props} />
						</Editor>
					</Panel>
					<Panel title="Reservations">
						<Table
							label="Reservations"
							wordy
							rows={reservations}
							columns={[when, user, image, state]}
							empty="Nobody has it booked."
						/>
					</Panel>
				</div>
				<div class="stack">
					<Panel title="In the groups">
						<LinkList things={groups} to={links.resourceGroup} none="None, so no image can run on it." />
					</Panel>
					<Panel title="History">
						{history.length === 0 && <p class="hint">Nothing has happened to it yet.</p>}
						<ol class="history">
							{history.map((event) => (
								<li>
									<span class="hint long">{time.stamp(event.at)}</span>
									<Event event={event} time={time} />
								</li>
							))}
						</ol>
					</Panel>
				</div>
			</div>
		</>
	);
}

const failures: Record<FailureKind, string> = {
	start: "A seat did not start.",
	lost: "A seat vanished.",
	reload: "Its seat was rebuilt.",
	reinstall: "Its user reinstalled it.",
	capture: "A capture failed.",
};

function Event({ event, time }: { event: ComputerEvent; time: LocalTime }): Html {
	if ("use" in event) {
		const { user, start, ending } = event.use;
		return <p>{`Reserved by ${user} from ${time.moment(start, event.at)}. ${endings[ending as Ending]}.`}</p>;
	}
	if ("failure" in event) return <p>{`${failures[event.failure.kind]} ${event.failure.detail}`}</p>;
	const { actor, action } = event.change;
	return (
		<>
			<p>{`${actor} ${action} it.`}</p>
			{action === "changed" && <Changes {...event.change} />}
		</>
	);
}
