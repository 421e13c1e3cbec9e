import { CheckField, type FormState, SelectField, TextArea, TextField } from "../components/form.js";
import { iconNames } from "../components/icon.js";
import type { Html } from "../html.js";
import { Picker, type Pickers } from "../manage/picker.js";

const backends = [
	{ value: "sandbox", label: "A sandbox on this server" },
	{ value: "booking", label: "An existing machine, booking only" },
];

const methods = [
	{ value: "ssh", label: "SSH" },
	{ value: "terminal", label: "A terminal in the browser" },
];

const icons = iconNames.map((name) => ({ value: name, label: name.replace(/^./, (first) => first.toUpperCase()) }));

/** All that can be set about an image. */
export function ImageFields({ form, pickers }: { form: FormState; pickers: Pickers }): Html {
	const number = (name: string, label: string): Html => (
		<TextField form={form} name={name} label={label} inputmode="numeric" />
	);
	return (
		<>
			<div class="row fields">
				<TextField form={form} name="prettyname" label="Pretty name" hint="What people see." required />
				<TextField form={form} name="name" label="Name" hint="For scripts. Made for you if empty." />
			</div>
			<TextArea form={form} name="description" label="Description" hint="Shown on its card." rows={2} />
			<TextArea form={form} name="usageNotes" label="Usage notes" hint="Shown when someone connects." />
			<div class="row fields">
				<TextField form={form} name="os" label="Operating system" />
				<SelectField form={form} name="icon" label="Icon" options={icons} />
			</div>
			<SelectField form={form} name="backend" label="Runs as" options={backends} />
			<CheckField
				form={form}
				name="connectMethods"
				label="Connect methods"
				hint="Not used on booking-only computers."
				options={methods}
			/>
			<div>
				<h3>Needs</h3>
				<p class="hint">The least that a computer must have. A platform must match exactly.</p>
			</div>
			<div class="row fields">
				{number("minCores", "Cores")}
				{number("minMemoryMb", "Memory (MB)")}
				{number("minSpeedMhz", "Speed (MHz)")}
				{number("minNetworkMbps", "Network (Mbps)")}
				<TextField form={form} name="platform" label="Platform" placeholder="any" />
			</div>
			<div>
				<h3>Limits</h3>
				<p class="hint">Leave a limit empty for none.</p>
			</div>
			<div class="row fields">
				{number("maxConcurrent", "Most reservations at once")}
				{number("maxMinutes", "Longest reservation (minutes)")}
			</div>
			<CheckField
				form={form}
				name="reservable"
				label="Reserving"
				options={[{ value: "yes", label: "People with the right may reserve it" }]}
			/>
			<Picker
				form={form}
				pickers={pickers}
				kind="user"
				name="owner"
				label="Owner"
				hint="Can always edit and reserve it."
			/>
		</>
	);
}
