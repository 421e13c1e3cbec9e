import { rosterHeaderScore } from "./people/headings.js";
import { readPeopleList } from "./people/list.js";
import type { Person } from "./people/person.js";
import { personReader } from "./people/table.js";
import { type RecordKind, readRecords } from "./records.js";
import type { Skipped } from "./rows.js";

export type { Person, Skipped };

/** The people in a file, in its order and each once, and the rows that were not understood. */
export interface Roster {
	people: Person[];
	skipped: Skipped[];
}

const people: RecordKind<Person> = {
	plural: "people",
	headerScore: rosterHeaderScore,
	rowReader: personReader,
	readList: readPeopleList,
	identity: (person) => person.login,
	contradicts: (repeat, first) =>
		(["firstName", "lastName", "email"] as const).some(
			(field) => repeat[field] !== "" && first[field] !== "" && repeat[field] !== first[field],
		),
};

/** Reads a roster in any format that is known. Throws `unreadable-file` or `too-large`, and nothing else. */
export async function readRoster(bytes: Uint8Array): Promise<Roster> {
	const { records, skipped } = await readRecords(bytes, people);
	return { people: records, skipped };
}
