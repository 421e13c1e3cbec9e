import type { PropsWithChildren } from "hono/jsx";
import { WEEKS } from "../../src/lab/blocks/recurrence-words.js";
import { DAYS } from "../../src/lab/booking/weekly-hours.js";
import {
	CheckField,
	type FormState,
	RadioField,
	SelectField,
	TextArea,
	TextField,
	valueIn,
} from "../components/form.js";
import type { Offer } from "../components/offer.js";
import { ZoneField } from "../components/zone-field.js";
import type { Html } from "../html.js";
import { Editor, Heading, type Link, Panel } from "../manage/frame.js";
import { Picker, type Pickers } from "../manage/picker.js";

interface BlockFormProps {
	title: string;
	form: FormState;
	check: Offer;
	back: Link;
	decides: boolean;
	mostSeats: number;
	pickers: Pickers;
	groupPickers: Pickers;
}

const patterns = [
	{ value: "once", label: "Once" },
	{ value: "weekly", label: "Weekly" },
	{ value: "monthly-day", label: "Monthly, on a date", hint: "Such as the 15th" },
	{ value: "monthly-weekday", label: "Monthly, on a weekday", hint: "Such as the second Tuesday" },
	{ value: "list", label: "On listed dates" },
];
const weekdays = DAYS.map(({ name }, index) => ({ value: index + 1, label: name }));
const weeks = WEEKS.map((week, index) => ({ value: index + 1, label: `The ${week}` }));

const questions = [
	{
		name: "ifMissing",
		label: "When the clocks skip the class's time",
		options: [
			{ value: "later", label: "Hold it later that day, by as much as the clocks jump" },
			{ value: "skip", label: "Skip that class" },
		],
	},
	{
		name: "ifTwice",
		label: "When the class's time happens twice",
		options: [
			{ value: "first", label: "The first, before the clocks go back" },
			{ value: "second", label: "The second, after they have" },
		],
	},
];

/** The form for a whole term's classes. Nothing is saved from here: it leads to a preview. */
export function BlockFormPage({ title, form, check, back, decides, mostSeats, ...props }: BlockFormProps): Html {
	return (
		<div class="medium stack">
			<Heading title={title} about="A block holds seats for a group's classes." back={back} failed={form} />
			<Editor offer={check} verb="Preview">
				<Panel title="The class">
					<TextField form={form} name="name" label="Name" hint="Members see this." required />
					<Picker form={form} pickers={props.pickers} kind="image" name="image" label="Image" required />
					<Picker form={form} pickers={props.groupPickers} kind="user group" name="group" label="Group" required />
					<TextField form={form} name="seats" label="Seats" hint={`Up to ${mostSeats}.`} inputmode="numeric" required />
				</Panel>
				<Panel title="When">
					<WhenFields form={form} />
				</Panel>
				<div class="panel stack">
					<TextField
						form={form}
						name="releaseMinutes"
						label="Minutes until unclaimed seats are released"
						hint="Counted from the start of each class. Leave it empty to keep them to the end."
						inputmode="numeric"
					/>
					<TextArea form={form} name="note" label={decides ? "Note (optional)" : "Note to staff (optional)"} rows={2} />
				</div>
			</Editor>
		</div>
	);
}

function WhenFields({ form }: { form: FormState }): Html {
	const isAsked = (name: string): boolean => !!valueIn(form, name) || form.errors.some(({ field }) => field === name);
	return (
		<div class="stack pattern">
			<RadioField form={form} name="repeats" label="Repeats" options={patterns} />
			<Only for="once">
				<TextField form={form} name="date" label="Date" type="date" />
			</Only>
			<Only for="weekly">
				<div class="weekdays">
					<CheckField form={form} name="weekdays" label="Days" options={weekdays} />
				</div>
			</Only>
			<Only for="monthly-day">
				<TextField form={form} name="day" label="Day of the month" inputmode="numeric" />
			</Only>
			<Only for="monthly-weekday">
				<SelectField form={form} name="week" label="Week of the month" options={weeks} />
				<SelectField form={form} name="weekday" label="Day of the week" options={weekdays} />
			</Only>
			<Only for="weekly monthly-day monthly-weekday">
				<TextField form={form} name="first" label="First date" type="date" />
				<TextField form={form} name="last" label="Last date" type="date" />
			</Only>
			<Only for="once weekly monthly-day monthly-weekday">
				<TextField form={form} name="times" label="Time" hint="Such as 09:00-11:00, or 09:00-11:00, 14:00-16:00." />
			</Only>
			<Only for="list">
				<TextArea
					form={form}
					name="dates"
					label="Dates"
					hint="One on each line, such as 2031-03-03 09:00-11:00."
					rows={6}
				/>
			</Only>
			<div class="skips">
				<TextArea
					form={form}
					name="skippedDates"
					label="Dates to skip (optional)"
					hint="Such as 2031-05-01, 2031-04-14 to 2031-04-25."
					rows={2}
				/>
			</div>
			<ZoneField form={form} hint="The class keeps its time in this zone when the clocks change." />
			{questions.map((question) => isAsked(question.name) && <RadioField form={form} {...question} />)}
		</div>
	);
}

/** Fields that the stylesheet shows only while one of some patterns is chosen. */
function Only(props: PropsWithChildren<{ for: string }>): Html {
	return (
		<div class="row fields" data-for={props.for}>
			{props.children}
		</div>
	);
}
