import { newLogin } from "../../auth/credentials.js";
import { excerpt } from "../refusals.js";
import { type Row, type Skipped, skip } from "../rows.js";

/** Someone on a roster. What the file does not say is empty. */
export interface Person {
	line: number;
	login: string;
	firstName: string;
	lastName: string;
	email: string;
	/** The file gave no login for this person, and the address stands in. */
	loginIsAddress: boolean;
}

/** A person's name in its two parts. */
export type Name = Pick<Person, "firstName" | "lastName">;

const MOST_NAME_LENGTH = 200;

/** Whether text is one email address and nothing else. */
export function isAddress(text: string): boolean {
	return text.length <= 254 && /^[^\s@<>(),;:"]+@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)*$/u.test(text);
}

/** Splits "Doe, John" at the comma, and "John Doe" at the last space. A single word is a last name. */
export function splitName(written: string): Name {
	const name = tidy(written);
	if (isAddress(name)) return { firstName: "", lastName: "" };
	const comma = name.indexOf(",");
	if (comma >= 0) return { firstName: name.slice(comma + 1), lastName: name.slice(0, comma) };
	const space = name.lastIndexOf(" ");
	return { firstName: name.slice(0, space + 1), lastName: name.slice(space + 1) };
}

/** Checks and tidies what a row says about someone. With no login, the address stands in. */
export function personOf(row: Row, given: Name & { login: string; email: string }): Person | Skipped {
	const email = straightened(given.email)
		.replace(/^mailto:/i, "")
		.normalize("NFC")
		.toLowerCase();
	if (email !== "" && !isAddress(email)) return skip(row, `"${excerpt(given.email)}" is not an email address`);
	if (given.login === "" && email === "") return skip(row, "There is neither a login nor an email address");
	if (/^\d(?:[.,]\d+)?e\+\d+$|^\d+[.,]0{1,2}$|^\d{1,3}(?:[.,]\d{3}){2,}$/i.test(given.login)) {
		return skip(row, "A spreadsheet has rewritten this login as a number. Format its column as text");
	}
	const login = newLogin.safeParse(straightened(given.login) || email);
	if (!login.success) return skip(row, login.error.issues[0]?.message ?? "This is not a login");
	if (!/[\p{L}\p{N}]/u.test(login.data)) return skip(row, "A login needs a letter or a digit");
	const [firstName, lastName] = [tidy(given.firstName), tidy(given.lastName)];
	if (Math.max(firstName.length, lastName.length) > MOST_NAME_LENGTH) {
		return skip(row, `A name can have at most ${MOST_NAME_LENGTH} characters`);
	}
	return { line: row.line, login: login.data, firstName, lastName, email, loginIsAddress: given.login === "" };
}

/** Word processors curl apostrophes, also in logins and addresses, which cannot have such a one. */
function straightened(text: string): string {
	return text.replace(/[‘’]/g, "'");
}

function tidy(name: string): string {
	return name
		.replace(/[\s\p{Cc}]+/gu, " ")
		.trim()
		.normalize("NFC");
}
