import { type AuditEntry, SUBJECT_TYPES } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import type { LocalTime } from "../../src/time/words.js";
import { type FormState, SelectField, TextField } from "../components/form.js";
import type { Html } from "../html.js";
import { Changes } from "../manage/changes.js";
import { DownloadLink, Heading } from "../manage/frame.js";
import { List, type ListState } from "../manage/list.js";
import { Picker, type Pickers } from "../manage/picker.js";

interface AuditProps {
	/** Absent if the filter could not be used. */
	entries?: Paged<AuditEntry>;
	list: ListState;
	form: FormState;
	download: string;
	time: LocalTime;
	pickers: Pickers;
}

const types = [
	{ value: "", label: "Any" },
	...SUBJECT_TYPES.map((value) => ({ value, label: value.replace(/^./, (first) => first.toUpperCase()) })),
];

/** Who changed what, and when. */
export function AuditPage({ entries, list, form, download, time, pickers }: AuditProps): Html {
	const what = ({ actor, action, subjectType, subject }: AuditEntry): Html => (
		<>
			<strong>{actor}</strong> {action} the {subjectType} <strong>{subject}</strong>
		</>
	);
	return (
		<>
			<Heading title="Audit" about={`Who changed what. Times are in ${time.zone}.`} failed={form}>
				<DownloadLink to={download} />
			</Heading>
			<div class="panel stack">
				<form action={list.path} class="row inline">
					<Picker form={form} pickers={pickers} kind="user" name="who" label="Who" />
					<SelectField form={form} name="type" label="Kind" options={types} />
					<TextField form={form} name="q" label="Name" />
					<TextField form={form} name="from" label="From" type="date" />
					<TextField form={form} name="to" label="To" type="date" />
					<button type="submit">Filter</button>
				</form>
				{entries && (
					<List
						label="Changes"
						wordy
						page={entries}
						list={list}
						empty="No change matches."
						columns={[
							{ title: "When", cell: (entry) => time.stamp(entry.at) },
							{ title: "What", cell: what },
							{ title: "Before and after", cell: (entry) => <Changes {...entry} /> },
						]}
					/>
				)}
			</div>
		</>
	);
}
