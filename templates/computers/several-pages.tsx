import type { OverseenReservation } from "../../src/lab/manage/oversight.js";
import type { Paged } from "../../src/lab/paging.js";
import { counted, type LocalTime } from "../../src/time/words.js";
import { SelectField } from "../components/form.js";
import { linkTo, type Offer } from "../components/offer.js";
import { Pager } from "../components/pager.js";
import type { Html } from "../html.js";
import { Editor, Heading, type Link } from "../manage/frame.js";
import { Table } from "../manage/list.js";
import { Picker } from "../manage/picker.js";
import { reservationColumns } from "../manage/reservation-columns.js";
import { type ComputerFormProps, optionsOf, SizeFields, StateFields } from "./computer-fields.js";

const MOST_NAMED = 12;
const keep = [{ value: "", label: "Leave as it is" }];

/** Some names, and how many more there are. */
export const firstFew = (names: string[]): string =>
	names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");

/** The form that makes the same changes to several computers. */
export function ChangeSeveralPage({
	names,
	form,
	offer,
	back,
	schedules,
	pickers,
}: ComputerFormProps & { names: string[]; offer: Offer }): Html {
	return (
		<div class="medium stack">
			<Heading
				title={`Change ${counted(names.length, "computer")}`}
				about={firstFew(names)}
				back={back}
				failed={form}
			/>
			<div class="panel">
				<Editor offer={offer} verb="Change">
					<p>What you leave empty stays as it is.</p>
					<StateFields form={form} first={keep} />
					<SelectField form={form} name="scheduleId" label="Schedule" options={[...keep, ...optionsOf(schedules)]} />
					<SizeFields form={form} />
					<div class="row fields">
						<Picker form={form} pickers={pickers} kind="computer group" name="join" label="Add to the group" />
						<Picker form={form} pickers={pickers} kind="computer group" name="leave" label="Remove from the group" />
					</div>
				</Editor>
			</div>
		</div>
	);
}

interface StrandedProps {
	reservations: Paged<OverseenReservation>;
	count: number;
	moved: number;
	/** This very page. */
	self: Offer;
	back: Link;
	time: LocalTime;
}

/** Says whose reservations could not be moved off computers that were taken out of use. */
export function StrandedPage({ reservations, count, moved, self, back, time }: StrandedProps): Html {
	const { when, user, image, computer } = reservationColumns(time);
	return (
		<>
			<Heading title={`${counted(count, "reservation")} could not be moved`} back={back} about={`${moved} could.`} />
			<div class="panel stack">
				<p>
					No other computer is free for these. They stay booked, and their users see a warning. Carrel looks again at
					each start, and ends the reservation if there is still none.
				</p>
				<Table
					label="Reservations"
					rows={reservations.items}
					columns={[user, when, image, computer]}
					empty="None of them is left."
				/>
				<Pager {...reservations} addressOfPage={(page) => linkTo(self, { page })} />
			</div>
		</>
	);
}
