import { z } from "zod";
import type { FormState } from "../../templates/components/form.js";
import type { ListState } from "../../templates/manage/list.js";
import type { Snapshot } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { FailedForm } from "./forms.js";
import { addressOf, type EntryMode, type Query } from "./modes.js";

/** What an edit form was made from: the state that its save is compared with, and the values that it showed. */
export const basis = z.object({
	seen: z.record(z.string(), z.string()),
	shown: z.record(z.string(), z.union([z.string(), z.array(z.string())]).optional()),
});

type Basis = z.output<typeof basis>;

/** The data of a form that edits one thing. */
export const edited = basis.extend({ id: z.number() });

/** The data of a confirmation: what it is about, and the consequences that it listed. */
export const confirmed = z.object({ id: z.number(), seen: z.array(z.string()) });

/** The forms of a page that have failed: its editor, with the state that that was made from, or any other. */
export interface Failures {
	edit?: FailedForm & Basis;
	other?: FailedForm;
}

/** A form that holds those of these values that a field can hold. True becomes a checkbox's "yes". */
export function formWith(values: object): FormState {
	const isPlain = (value: unknown): boolean => [value].flat().every((one) => typeof one !== "object" || one === null);
	const text = (value: unknown): string | string[] =>
		Array.isArray(value) ? value.map(String) : value === true ? "yes" : String(value === false ? "" : (value ?? ""));
	const entries = Object.entries(values).filter(([, value]) => isPlain(value));
	return { values: Object.fromEntries(entries.map(([name, value]) => [name, text(value)])), errors: [] };
}

/**
 * An edit form, and the basis for its continuation. A failed form keeps its old basis, so that a typing mistake
 * cannot hide someone else's change. Once the user is told of that change, the fields that they left alone take it.
 */
export function editor(values: object, present: Snapshot, { edit }: Failures): { form: FormState; basis: Basis } {
	const fresh = formWith(values);
	const basis = { seen: present, shown: fresh.values };
	if (!edit) return { form: fresh, basis };
	if (edit.error.code !== "edit-conflict") return { form: edit, basis: { seen: edit.seen, shown: edit.shown } };

	const asSent = (value: unknown): string => String(value ?? "").replaceAll("\r", "");
	const untouched = Object.entries(fresh.values).filter(
		([name]) => asSent(edit.values[name]) === asSent(edit.shown[name]),
	);
	return { form: { ...edit, values: { ...edit.values, ...Object.fromEntries(untouched) } }, basis };
}

/** A list's search, order and filters, with the addresses that change them. */
export function listState(
	mode: EntryMode,
	{ page, ...query }: Query & { q?: string; sort?: string | undefined },
): ListState {
	return {
		path: mode.path,
		query,
		address: (changes) =>
			addressOf(mode, { ...query, ...changes, page: changes.page === 1 ? undefined : changes.page }),
	};
}

/** The bytes of what was uploaded or pasted. */
export function bytesOf({ file, text }: { file?: Uint8Array | "" | undefined; text: string }): Uint8Array {
	const pasted = text.trim() !== "";
	if (file && file.length > 0 && !pasted) return file;
	if (pasted && !file?.length) return Buffer.from(text);
	const message = pasted
		? "Choose a file or paste a list, but not both"
		: "Choose a file that is not empty, or paste a list";
	throw new CarrelError("invalid-input", message, { field: "file" });
}
