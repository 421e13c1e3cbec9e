import { z } from "zod";
import type { FormState } from "../../templates/components/form.js";
import type { ListState } from "../../templates/manage/list.js";
import type { Snapshot } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { FailedForm } from "./forms.js";
import { addressOf, type EntryMode, type Query } from "./modes.js";

/** The data of a form that edits something: which, and how it stood when the form was made. */
export const edited = z.object({ id: z.number(), seen: z.record(z.string(), z.string()) });

/** The data of a confirmation: what it is about, and the consequences that it listed. */
export const confirmed = z.object({ id: z.number(), seen: z.array(z.string()) });

/** The forms of a page that have failed: its editor, with the state that that was made from, or any other. */
export interface Failures {
	edit?: FailedForm & { seen: Snapshot };
	other?: FailedForm;
}

/** A form that holds these values. Booleans become a checkbox's "yes". */
export function formWith(values: object): FormState {
	const text = (value: unknown): string | string[] =>
		Array.isArray(value) ? value.map(String) : value === true ? "yes" : String(value === false ? "" : (value ?? ""));
	return { values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, text(value)])), errors: [] };
}

/**
 * An edit form's values, and the state that its save is compared with. A failed form keeps its old state, so that
 * a typing mistake cannot hide someone else's change, until the user has been told of that change.
 */
export function editor(values: object, present: Snapshot, { edit }: Failures): { form: FormState; seen: Snapshot } {
	return { form: edit ?? formWith(values), seen: edit && edit.error.code !== "edit-conflict" ? edit.seen : present };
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
