import { type FormState, RadioField, TextField, valueIn } from "../components/form.js";
import type { Html } from "../html.js";

const occurrences = [
	{ value: "first", label: "The first, before the clocks go back" },
	{ value: "second", label: "The second, after they have gone back" },
];

/** A start and an end, each as a date and a time. */
export function PeriodFields({ form, mayBeOpen = false }: { form: FormState; mayBeOpen?: boolean }): Html {
	return (
		<>
			<Moment form={form} name="start" label="Start" required />
			<Moment form={form} name="end" label="End" required={!mayBeOpen} />
		</>
	);
}

function Moment(props: { form: FormState; name: string; label: string; required: boolean }): Html {
	const { form, name, label, required } = props;
	const which = `${name}Occurrence`;
	const happensTwice = valueIn(form, which) || form.errors.some(({ field }) => field === which);
	return (
		<>
			<div class="row fields">
				<TextField form={form} name={`${name}Date`} label={`${label} date`} type="date" required={required} />
				<TextField form={form} name={`${name}Time`} label={`${label} time`} type="time" required={required} />
			</div>
			{happensTwice && (
				<RadioField form={form} name={which} label={`Which ${valueIn(form, `${name}Time`)}?`} options={occurrences} />
			)}
		</>
	);
}
