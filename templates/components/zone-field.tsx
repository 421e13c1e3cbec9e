import { timeZoneNames } from "../../src/time/zones.js";
import type { Html } from "../html.js";
import { type FormState, SelectField, valueIn } from "./form.js";

const zones = timeZoneNames();

/** A select of time zones, named `timeZone`. A zone that goes by another name than the listed one is kept. */
export function ZoneField({ form, hint }: { form: FormState; hint?: string }): Html {
	const names = [...new Set([...zones, valueIn(form, "timeZone") ?? "UTC"])];
	const options = names.map((zone) => ({ value: zone, label: zone.replaceAll("_", " ") }));
	return <SelectField form={form} name="timeZone" label="Time zone" hint={hint} options={options} />;
}
