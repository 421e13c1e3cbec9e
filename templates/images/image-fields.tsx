import { CheckField, type FormState, SelectField, TextArea, TextField } from "../components/form.js";
import { iconNames } from "../components/icon.js";
import type { Html } from "../html.js";
import { Picker, type Pickers } from "../manage/picker.js";

const kinds = [
	{ value: "sandbox", label: "A sandbox on this server" },
	{ value: "container", label: "A container" },
	{ value: "vm", label: "A virtual machine" },
	{ value: "account", label: "An account on a lab computer" },
	{ value: "booking", label: "An existing machine, booking only" },
];

const methods = [
	{ value: "ssh", label: "SSH", hint: "with scp, sftp and port forwarding" },
	{ value: "terminal", label: "A terminal in the browser" },
	{
		value: "desktop",
		label: "A desktop in the browser",
		hint: "the seat needs a VNC server, unless it is a virtual machine",
	},
	{ value: "rdp", label: "Remote Desktop (RDP)", hint: "through SSH, to an RDP server in the seat" },
];

const networks = [
	{ value: "none", label: "None" },
	{ value: "outbound", label: "Outbound: what its host can reach, but no other seat" },
];

const sourceHint = "A container image, such as debian:12, or a virtual machine's disk in its host's storage pool.";

const icons = iconNames.map((name) => ({ value: name, label: name.replace(/^./, (first) => first.toUpperCase()) }));

/** All that can be set about an image. */
export function ImageFields({ form, pickers, isNew }: { form: FormState; pickers: Pickers; isNew?: true }): Html {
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
			<SelectField form={form} name="kind" label="Runs as" options={kinds} />
			{isNew && <TextField form={form} name="source" label="Source" hint={sourceHint} spellcheck={false} />}
			<SelectField
				form={form}
				name="network"
				label="Network access"
				hint="For containers and virtual machines."
				options={networks}
			/>
			<CheckField
				form={form}
				name="connectMethods"
				label="Connect methods"
				hint="Not used on booking-only computers."
				options={methods}
			/>
			<div>
				<h3>Seats</h3>
				<p class="hint">
					With a quota, each user's home is kept between reservations. The idle limit ends a reservation that has no
					connection. Warm seats are started ahead, for whoever comes next. Leave any of them empty for none.
				</p>
			</div>
			<div class="row fields">
				{number("homeMb", "Home quota (MB)")}
				{number("idleMinutes", "Idle limit (minutes)")}
				{number("warmSeats", "Warm seats")}
			</div>
			<CheckField
				form={form}
				name="unattended"
				label="Long jobs"
				options={[{ value: "yes", label: "A reservation lasts even if nobody ever connects" }]}
			/>
			<TextArea
				form={form}
				name="parts"
				label="Further machines"
				hint="The names of images that are reserved with this one, all or nothing. One line for each machine."
				rows={2}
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
