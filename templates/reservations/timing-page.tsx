import type { Child } from "hono/jsx";
import type { Image } from "../../src/db/schema/index.js";
import { duration } from "../../src/time/words.js";
import { ErrorSummary, type FormState, SelectField } from "../components/form.js";
import { EndFields, StartFields } from "../components/moments.js";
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
	mayNameEnd: boolean;
	asServer: Offer | undefined;
	timetable: string;
	zone: string;
	changeZone: string;
	connectWithinMinutes: number;
	back: string;
}

/** The form for a reservation's start and length. */
export function TimingPage({ title, image, isChange, lengths, form, refusal, offer, ...props }: TimingProps): Html {
	return (
		<div class="panel medium stack">
			<h1>{title}</h1>
			{refusal || <p class="typed">{image.description}</p>}
			<ErrorSummary form={form} />
			<OfferForm offer={offer} class="stack">
				<StartFields form={form}>
					<SelectField
						form={form}
						name="minutes"
						label="Length"
						options={lengths.map((minutes) => ({ value: minutes, label: duration(minutes) }))}
					/>
				</StartFields>
				{props.mayNameEnd && <EndFields form={form} hint="You may name any end, in place of a length." />}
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
			<p class="row hint">
				<a href={props.timetable}>See when seats are free</a>
				{props.asServer && <a href={props.asServer.href}>Reserve it as a server</a>}
			</p>
		</div>
	);
}
