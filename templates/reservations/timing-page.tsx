import type { Child } from "hono/jsx";
import type { Image } from "../../src/db/schema/index.js";
import { duration } from "../../src/time/words.js";
import { ErrorSummary, type FormState, RadioField, SelectField, TextField, valueIn } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

interface TimingProps {
	title: string;
	image: Image;
	isChange: boolean;
	lengths: number[];
	form: FormState;
	refusal: Child;
	offer: Offer;
	zone: string;
	changeZone: string;
	connectWithinMinutes: number;
	back: string;
}

const occurrences = [
	{ value: "first", label: "The first, before the clocks go back" },
	{ value: "second", label: "The second, after they have" },
];

/** The form for a reservation's start and length. */
export function TimingPage({ title, image, isChange, lengths, form, refusal, offer, ...props }: TimingProps): Html {
	const now = valueIn(form, "now");
	const isAmbiguous = valueIn(form, "occurrence") || form.errors.some(({ field }) => field === "occurrence");
	return (
		<div class="panel medium stack">
			<h1>{title}</h1>
			{refusal || <p class="typed">{image.description}</p>}
			<ErrorSummary form={form} />
			<OfferForm offer={offer} choice={now ? { now } : {}} class="stack">
				<div class="row fields">
					<TextField form={form} name="date" label="Date" type="date" required />
					<TextField form={form} name="time" label="Start time" type="time" required />
					<SelectField
						form={form}
						name="minutes"
						label="Length"
						options={lengths.map((minutes) => ({ value: minutes, label: duration(minutes) }))}
					/>
				</div>
				{isAmbiguous && <RadioField form={form} name="occurrence" label="Which of the two?" options={occurrences} />}
				<p class="hint">
					Times are in {props.zone} (<a href={props.changeZone}>choose another zone</a>). Connect within{" "}
					{duration(props.connectWithinMinutes)} of the start, or the seat goes to someone else.
				</p>
				<div class="row">
					<button type="submit" class={refusal ? undefined : "primary"}>
						{isChange ? "Change" : "Reserve"}
					</button>
					<a href={props.back}>Back to your reservations</a>
				</div>
			</OfferForm>
		</div>
	);
}
