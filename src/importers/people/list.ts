import { keysOf } from "../headings.js";
import { excerpt, tooManyRows, unreadableAt } from "../refusals.js";
import { MOST_ROWS_READ, type Skipped, skip } from "../rows.js";
import { type Line, withoutTitle } from "../tables.js";
import { isAddress, type Person, personOf, splitName } from "./person.js";

const titles =
	keysOf(`Name, Names, Student, Students, Logins, Usernames, Users, User, Accounts, Account, Emails, Address,
	Addresses, Email addresses, Roster, Members, Participants, Teilnehmer, Teilnehmerliste, Étudiants, Nom`);

const MOST_ENTRY_LENGTH = 600;

/** Reads a list with no header: logins, addresses, or the `Name <address>` entries of a mail program. */
export function readPeopleList(all: Line[]): (Person | Skipped)[] {
	const lines = unwrapped(withoutTitle(all, titles));
	const people: (Person | Skipped)[] = [];
	for (const line of lines) {
		const entries = entriesOf(line.text.replace(/^(?:to|b?cc|from|an|à) ?:/i, ""));
		if (looksLikeColumns(line.text, entries, lines.length)) {
			throw unreadableAt(
				line.line,
				`"${excerpt(line.text)}" has several columns, but no header says which is the login. ` +
					'Add a first line such as "login,first_name,last_name,email", or put one login on each line.',
			);
		}
		const areRecipients = line.text.includes("<");
		for (const entry of entries) people.push(readEntry(line.line, entry, areRecipients));
		if (people.length > MOST_ROWS_READ) throw tooManyRows();
	}
	return people;
}

/** Takes apart `Name <address>`, `Name (address)` and `Name address`. */
export function namedAddress(entry: string): { name: string; address: string } | undefined {
	if (entry.length > MOST_ENTRY_LENGTH) return undefined;
	const opener = { ">": "<", ")": "(", "]": "[" }[entry.at(-1) ?? ""];
	const at = opener ? entry.lastIndexOf(opener) : entry.search(/\s\S+$/);
	const address = unquoted(entry.slice(at + 1, opener ? -1 : undefined)).replace(/^mailto:/i, "");
	const name = unquoted(unquoted(entry.slice(0, Math.max(at, 0))));
	// Two addresses in one entry are two people with the separator missing.
	if (!isAddress(address) || (name.includes("@") && (!opener || name.includes("<")))) return undefined;
	return { name: name.includes("@") ? "" : name, address };
}

function readEntry(line: number, entry: string, isRecipient: boolean): Person | Skipped {
	const row = { line, cells: [entry] };
	const mailbox = namedAddress(entry);
	if (mailbox) return personOf(row, { ...splitName(mailbox.name), login: "", email: mailbox.address });
	// Among recipients, a lone word is the name of a mailing list or a contact, and no login.
	if (isRecipient || entry.includes("@")) return skip(row, "This is not an email address");
	return personOf(row, { firstName: "", lastName: "", login: unquoted(entry), email: "" });
}

/** Mail programs wrap a long list of recipients in the middle of an entry. */
function unwrapped(lines: Line[]): Line[] {
	const joined: Line[] = [];
	let isOpen = false;
	for (const { line, text } of lines) {
		const last = joined.at(-1);
		if (last && isOpen) last.text += ` ${text}`;
		else joined.push({ line, text });
		isOpen = />[;,][^@;<]*[^@;<\s]$/.test(text.slice(-200));
	}
	return joined;
}

function entriesOf(text: string): string[] {
	const parts = splitOutside(text, ";\t");
	return parts.flatMap((part) => {
		const pieces = splitOutside(part, ",");
		if (part.includes("<")) return withNamesRejoined(pieces);
		if (parts.length > 1 && !part.includes("@")) return [part];
		return pieces.flatMap((piece) => (piece.split(/\s+/).every(isAddress) ? piece.split(/\s+/) : piece));
	});
}

/** A comma ends an entry only after an address: Outlook does not quote "Doe, John". */
function withNamesRejoined(pieces: string[]): string[] {
	const entries: string[] = [];
	let start = 0;
	for (const [at, piece] of pieces.entries()) {
		if (!piece.includes("@") && at < pieces.length - 1) continue;
		entries.push(pieces.slice(start, at + 1).join(", "));
		start = at + 1;
	}
	return entries;
}

/** Splits at separators outside quotes and round brackets, and after every `<address>`. */
function splitOutside(text: string, separators: string): string[] {
	const tokens = new RegExp(`"[^"<]{0,200}"|\\([^()<]{0,100}\\)|[${separators}]|(?<=>) `, "g");
	const pieces: string[] = [];
	let start = 0;
	for (const { 0: token, index } of text.matchAll(tokens)) {
		if (token.length > 1) continue;
		if (index > start && pieces.push(text.slice(start, index).trim()) > 2 * MOST_ROWS_READ) throw tooManyRows();
		start = index + 1;
	}
	return [...pieces, text.slice(start).trim()].filter((piece) => piece !== "");
}

/** Several values on a line are several people only if they are all addresses, or one line of lower-case logins. */
function looksLikeColumns(text: string, entries: string[], lineCount: number): boolean {
	if (entries.length < 2) return false;
	const others = entries.filter((entry) => !entry.includes("@"));
	if (others.length === 0 || (/<[^<>]*>/.test(text) && !text.includes("\t"))) return false;
	if (lineCount > 1 || text.includes("\t")) return true;
	return others.some((entry) => /^\p{Lu}\p{Ll}/u.test(unquoted(entry)));
}

function unquoted(text: string): string {
	const trimmed = text.trim();
	return /^(?:".*"|'.*'|“.*”|‘.*’)$/.test(trimmed) ? trimmed.slice(1, -1).replace(/\\(.)/g, "$1").trim() : trimmed;
}
