import type { OverseenReservation } from "../../src/lab/manage/oversight.js";
import type { Paged } from "../../src/lab/paging.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { type FormState, SelectField } from "../components/form.js";
import { linkTo, type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Heading, InlineForm, type Link, Panel, Tabs } from "../manage/frame.js";
import { List, type ListState, Search } from "../manage/list.js";
import { reservationColumns, State } from "../manage/reservation-columns.js";

interface ListProps {
	reservations: Paged<OverseenReservation>;
	list: ListState;
	/** False for the list of past ones. */
	manage: Offer | false;
	time: LocalTime;
}

/** The reservations within someone's rights. */
export function AllReservationsPage({ reservations, list, manage, time }: ListProps): Html {
	const { when, user, image, computer, state } = reservationColumns(time);
	const tabs = [
		{ label: "Now and later", href: list.address({ show: undefined }), current: manage !== false },
		{ label: "Past", href: list.address({ show: "past" }), current: manage === false },
	];
	const control = (offer: Offer, row: OverseenReservation): Html => (
		<a class="button small" href={linkTo(offer, { row: row.id })} aria-label={`Manage ${row.image} for ${row.user}`}>
			Manage
		</a>
	);
	return (
		<>
			<Heading title="All reservations" about={`Those within your rights. Times are in ${time.zone}.`} />
			<div class="panel stack">
				<Search list={list} label="Search by user">
					<Tabs tabs={tabs} />
				</Search>
				<List
					label="Reservations"
					wordy
					page={reservations}
					list={list}
					empty="There are none."
					columns={[
						when,
						user,
						image,
						computer,
						state,
						manage && { title: "Manage", kind: "control", cell: (row: OverseenReservation) => control(manage, row) },
					]}
				/>
			</div>
		</>
	);
}

interface ManageProps {
	reservation: OverseenReservation;
	lengths: number[];
	offers: { extend: Offer; end: Offer };
	form: FormState | undefined;
	back: Link;
	time: LocalTime;
}

/** Where staff extend or end someone's reservation. */
export function ManageReservationPage({ reservation, lengths, offers, form, back, time }: ManageProps): Html {
	const { image, user, computer, start } = reservation;
	const about = (
		<>
			{time.period(reservation)} · {computer} <State reservation={reservation} time={time} />
		</>
	);
	const loss =
		start > time.now
			? `The seat becomes free, and ${user} is told on their home page.`
			: `${user} is cut off at once. A machine that Carrel built is wiped, with every file on it.`;
	return (
		<div class="medium stack">
			<Heading title={`${image} for ${user}`} about={about} back={back} failed={form} />
			<Panel title="More time" about="The user's limits do not count here. Closing time and others' bookings do.">
				<InlineForm offer={offers.extend} verb="Extend">
					<SelectField
						form={form}
						name="minutes"
						label="Time to add"
						options={lengths.map((value) => ({ value, label: duration(value) }))}
					/>
				</InlineForm>
			</Panel>
			<Panel title="End it now" about={loss}>
				<OfferForm offer={offers.end}>
					<button type="submit" class="danger">
						End reservation
					</button>
				</OfferForm>
			</Panel>
		</div>
	);
}
