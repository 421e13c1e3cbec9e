import type { PropsWithChildren } from "hono/jsx";
import type { Html } from "../html.js";
import { type FormState, RadioField, TextField, valueIn } from "./form.js";

const occurrences = [
	{ value: "first", label: "The first, before the clocks go back" },
	{ value: "second", label: "The second, after they have" },
];

/** Asked only once a time has turned out to happen twice. */
function Occurrence({ form, name }: { form: FormState; name: string }): Html | null {
	const isAmbiguous = valueIn(form, name) || form.errors.some(({ field }) => field === name);
	return isAmbiguous ? <RadioField form={form} name={name} label="Which of the two?" options={occurrences} /> : null;
}

/** A date and a time to start at, with any other field of the same row. */
export function StartFields({ form, children }: PropsWithChildren<{ form: FormState }>): Html {
	const now = valueIn(form, "now");
	return (
		<>
			<div class="row fields">
				{now && <input type="hidden" name="now" value={now} />}
				<TextField form={form} name="date" label="Date" type="date" required />
				<TextField form={form} name="time" label="Start time" type="time" required />
				{children}
			</div>
			<Occurrence form={form} name="occurrence" />
		</>
	);
}

/** A date and a time to end at, which may be left empty. */
export function EndFields({ form, hint }: { form: FormState; hint?: string }): Html {
	return (
		<>
			<div class="row fields">
				<TextField form={form} name="endDate" label="End date" type="date" />
				<TextField form={form} name="endTime" label="End time" type="time" />
			</div>
			{hint && <p class="hint">{hint}</p>}
			<Occurrence form={form} name="endOccurrence" />
		</>
	);
}
