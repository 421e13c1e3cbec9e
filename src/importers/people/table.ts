import { columnOf, keyOf, keysOf } from "../headings.js";
import type { RowReader } from "../records.js";
import { unreadableAt } from "../refusals.js";
import { filled, isPlaceholder, type Row, skip } from "../rows.js";
import type { Table } from "../tables.js";
import { headings } from "./headings.js";
import { namedAddress } from "./list.js";
import { type Name, type Person, personOf, splitName } from "./person.js";

type Fields = Record<keyof typeof headings, string>;

const labels = keysOf(`Points Possible, Mögliche Punkte, Points possibles, Points, Date, Class average, Overall average,
	Average, Total, Totals, Sum, Summe, Gesamt, Durchschnitt, Moyenne`);
const testStudents = keysOf("Student Test, Test Student");
const departed = keysOf("banned, tobedeleted");

/** Makes the reader for the rows under a roster's header. Throws if no column can give the logins. */
export function personReader({ header, rows }: Table): RowReader<Person> {
	const keys = header.cells.map(keyOf);
	const columns = Object.entries(headings).map(([field, wanted]): [string, number] => [
		field,
		columnOf(wanted, keys, header, field === "foreignId" || field === "status" ? [] : rows),
	]);
	const has = (field: keyof Fields): boolean => columns.some(([name, at]) => name === field && at >= 0);
	if (!has("login") && !has("email") && !has("studentId")) {
		throw unreadableAt(
			header.line,
			'no column holds logins or email addresses. Export the list with one, or head the right column "Login".',
		);
	}
	const isCanvas = keys.includes("sisloginid");
	return (row) => {
		const fields = Object.fromEntries(columns.map(([field, at]) => [field, valueAt(row, at)])) as Fields;
		const written = has("login") || has("email") ? fields.login : fields.studentId;
		// Brightspace marks its IDs with #, and Excel's users type an apostrophe, to keep leading zeros.
		const login = written.replace(/^#(?![A-Z/\d]+[!?]$)|^'(?=\d+$)/, "");
		const mailbox = fields.email.includes("<") ? namedAddress(fields.email) : undefined;
		const email = mailbox?.address ?? fields.email;
		const name = nameOf({ ...fields, name: fields.name || (mailbox?.name ?? "") }, has("firstName"), has("lastName"));
		if (email === "" && isNobody(row, login, name, fields)) return undefined;
		if (isCanvas && isTestStudent(login, name, fields)) return undefined;
		if (login.endsWith("_previewuser")) return undefined;
		if (departed.includes(keyOf(fields.status))) return skip(row, `The status is "${fields.status}"`);
		if (email === "" && labels.includes(keyOf(login)) && name.firstName === "") {
			return skip(row, "This looks like a row of totals");
		}
		return personOf(row, { ...name, login, email });
	};
}

function valueAt(row: Row, column: number): string {
	const cell = row.cells[column] ?? "";
	return isPlaceholder(cell) ? "" : cell;
}

function nameOf({ firstName, lastName, name }: Fields, hasFirst: boolean, hasLast: boolean): Name {
	if (hasFirst && hasLast) return firstName || lastName ? { firstName, lastName } : splitName(name);
	if (hasLast && !name.endsWith(` ${lastName}`) && !name.includes(",")) return { firstName: name, lastName };
	if (!hasFirst) return splitName(name);
	if (name.startsWith(`${firstName} `)) return { firstName, lastName: name.slice(firstName.length) };
	return { firstName, lastName: name.endsWith(`, ${firstName}`) ? name.slice(0, -firstName.length - 2) : name };
}

/** Gradebooks have rows of points, dates and posting policies between the header and the people. */
function isNobody(row: Row, login: string, { firstName, lastName }: Name, fields: Fields): boolean {
	if (login !== "") return false;
	if (labels.includes(keyOf(filled(row)[0] ?? ""))) return true;
	if (fields.foreignId !== "" || fields.studentId !== "") return false;
	if (firstName + lastName === "") return !filled(row).some((cell) => cell.includes("@"));
	return labels.includes(keyOf(firstName + lastName));
}

/** Canvas translates its test student's name, but the login is a hash in any language. */
function isTestStudent(login: string, { firstName, lastName }: Name, fields: Fields): boolean {
	if (/^[\da-f]{40}$/.test(login)) return true;
	return testStudents.includes(keyOf(firstName + lastName)) && fields.email === "";
}
