import { readComputers } from "../../src/importers/computers.js";
import { readRoster } from "../../src/importers/roster.js";

export const roster = (file: string | Buffer) => readRoster(Buffer.from(file));
export const computers = (file: string | Buffer) => readComputers(Buffer.from(file));

/** Each person as "login|first|last|email", then each skipped row as "line: reason". */
export async function people(file: string | Buffer) {
	const read = await roster(file);
	return [
		...read.people.map((person) => [person.login, person.firstName, person.lastName, person.email].join("|")),
		...read.skipped.map((row) => `${row.line}: ${row.reason}`),
	];
}

/** The code and message of the error that a reading ends in. */
export const refusal = (reading: Promise<unknown>) =>
	reading.then(
		() => "read",
		(error) => `${error.code}: ${error.message}`,
	);
