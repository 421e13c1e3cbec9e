import { ErrorSummary, type FormState, TextField } from "../components/form.js";
import { EndFields, StartFields } from "../components/moments.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Suggestions } from "../manage/picker.js";

interface ServerProps {
	title: string;
	form: FormState;
	save: Offer;
	/** The names of the user's own groups. */
	groups: string[];
	zone: string;
	back: string;
	isNew?: true;
}

/** The form for a server's name, time and groups. */
export function ServerPage({ title, form, save, groups, zone, back, isNew }: ServerProps): Html {
	const group = (name: string, label: string, hint: string): Html => (
		<TextField {...{ form, name, label, hint }} list="own-groups" autocomplete="off" />
	);
	return (
		<div class="panel medium stack">
			<h1>{title}</h1>
			{isNew && <p>A server keeps running with nobody connected. Your own home folder does not come into it.</p>}
			<ErrorSummary form={form} />
			<OfferForm offer={save} class="stack">
				<TextField form={form} name="name" label="Name" required />
				{isNew && <StartFields form={form} />}
				<EndFields form={form} hint={`Leave both empty for no end. Times are in ${zone}.`} />
				{group("admins", "Admin group", "Optional. Its members can connect, and also change, restart and end it.")}
				{group("logins", "Login group", "Optional. Its members can connect.")}
				<datalist id="own-groups">
					<Suggestions names={groups} />
				</datalist>
				<div class="row">
					<button type="submit" class="primary">
						{isNew ? "Reserve" : "Save"}
					</button>
					<a href={back}>Back to your reservations</a>
				</div>
			</OfferForm>
		</div>
	);
}
