import type { MaintenanceWindow } from "../../src/db/schema/index.js";
import type { OverlappingClass, OverlappingReservation } from "../../src/lab/notices/overlaps.js";
import type { Paged } from "../../src/lab/paging.js";
import type { LocalTime } from "../../src/time/words.js";
import { CheckField, type FormState, TextArea, TextField } from "../components/form.js";
import { EndFields, StartFields } from "../components/moments.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Go, Heading, type Link, Panel } from "../manage/frame.js";
import { List, type ListState, Table } from "../manage/list.js";

interface FormProps {
	form: FormState;
	save: Offer;
	back: Link;
	time: LocalTime;
}

interface WindowProps extends FormProps {
	window: MaintenanceWindow;
	reservations: Paged<OverlappingReservation>;
	classes: OverlappingClass[];
	list: ListState;
	remove: Offer;
	/** False for someone who may not end other people's bookings. */
	clear: Offer | false;
}

function WindowForm({ form, save, verb }: FormProps & { verb: string }): Html {
	return (
		<div class="panel">
			<Editor offer={save} verb={verb}>
				<StartFields form={form} />
				<EndFields form={form} />
				<TextArea form={form} name="message" label="Message" hint="Shown with the times, also before sign-in." />
				<TextField
					form={form}
					name="announceHours"
					label="Hours of notice"
					hint="Every page announces it this long ahead. A week is 168."
					inputmode="numeric"
					required
				/>
				<CheckField
					form={form}
					name="letsRun"
					label="Reservations"
					options={[{ value: "yes", label: "May run through it, if they start before" }]}
				/>
			</Editor>
		</div>
	);
}

/** The form for a new maintenance window. */
export function NewWindowPage(props: FormProps): Html {
	const about = `Nothing more can be reserved for that time. Times are in ${props.time.zone}.`;
	return (
		<div class="medium stack">
			<Heading title="Schedule maintenance" about={about} back={props.back} failed={props.form} />
			<WindowForm {...props} verb="Schedule" />
		</div>
	);
}

/** One maintenance window, with what is booked in it already. */
export function WindowPage(props: WindowProps): Html {
	const { window, form, remove, back, time } = props;
	return (
		<>
			<Heading title="Maintenance" about={`${time.period(window)}, in ${time.zone}`} back={back} failed={form}>
				<Go to={remove.href} tone="danger">
					Delete
				</Go>
			</Heading>
			<div class="columns">
				<InTheWay {...props} />
				<WindowForm {...props} verb="Save" />
			</div>
		</>
	);
}

function InTheWay({ reservations, classes, list, clear, time }: WindowProps): Html {
	if (reservations.items.length + classes.length === 0) {
		return (
			<Panel title="In the way">
				<p class="empty">No reservation or class is in the way.</p>
			</Panel>
		);
	}
	const who = "someone who may manage all reservations and blocks";
	return (
		<Panel
			title="In the way"
			about={`These were booked before. They go ahead unless ${clear ? "you clear" : `${who} clears`} the way.`}
		>
			{classes.length > 0 && (
				<Table
					label="Classes"
					wordy
					rows={classes}
					empty=""
					columns={[
						{ title: "When", cell: (one) => time.period(one) },
						{ title: "Class", cell: ({ name }) => name },
						{ title: "Seats", kind: "minor", cell: ({ seats }) => seats },
					]}
				/>
			)}
			{reservations.items.length > 0 && (
				<List
					label="Reservations"
					wordy
					page={reservations}
					list={list}
					empty=""
					columns={[
						{ title: "When", cell: (one) => time.period(one) },
						{ title: "User", cell: ({ user }) => user },
						{ title: "Reservation", cell: ({ name, image }) => (name ? `${name} (${image})` : image) },
					]}
				/>
			)}
			{clear && (
				<p>
					<Go to={clear.href}>Clear the way</Go>
				</p>
			)}
		</Panel>
	);
}
