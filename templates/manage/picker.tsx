import type { Kind } from "../../src/lab/manage/directory.js";
import { type FieldProps, TextField } from "../components/form.js";
import { linkTo, type Offer } from "../components/offer.js";
import type { Html } from "../html.js";

/** Where pickers get their suggestions. */
export interface Pickers {
	offer: Offer;
	/** Those to show before anything is typed. */
	first(kind: Kind): string[];
}

/** The options of a picker's list. */
export function Suggestions({ names }: { names: string[] }): Html {
	return (
		<>
			{names.map((name) => (
				<option value={name} />
			))}
		</>
	);
}

/** A field for the name of something of which there may be thousands. With htmx, its suggestions follow the typing. */
export function Picker({
	pickers,
	kind,
	required,
	...field
}: FieldProps & { pickers: Pickers; kind: Kind; required?: boolean }): Html {
	const list = `suggestions:${field.name}`;
	return (
		<div>
			<TextField
				{...field}
				list={list}
				required={required}
				placeholder="Type to search"
				autocomplete="off"
				autocapitalize="none"
				hx-get={linkTo(pickers.offer, { kind, field: field.name })}
				hx-trigger="input changed delay:200ms"
				hx-target="next datalist"
				hx-swap="innerHTML"
				hx-sync="this:replace"
			/>
			<datalist id={list}>
				<Suggestions names={pickers.first(kind)} />
			</datalist>
		</div>
	);
}
