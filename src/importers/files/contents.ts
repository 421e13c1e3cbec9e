import { CarrelError } from "../../errors/carrel-error.js";
import { MOST_FILE_BYTES } from "../limits.js";
import { tooManyBytes } from "../refusals.js";
import { decodeText } from "./text.js";
import type { Sheet } from "./xlsx.js";

/** What a file holds. */
export type Contents = { text: string } | { sheets: Sheet[] };

/** How formats that are not read begin, in hex. */
const signatures: [RegExp, string][] = [
	[/^d0cf11e0/, "an old Excel or Word file, or one with a password"],
	[/^255044462d/, "a PDF"],
	[/^(?:89504e47|ffd8ff|474946383[79]61)/, "a picture"],
	[/^(?:1f8b|377abcaf|52617221)/, "an archive"],
];

const markup: [RegExp, string][] = [
	[/^\{\\rtf/, "a formatted text document"],
	[/^<(?:\?xml|!doctype|(?:html|table|meta|head|body|div)[\s>])/i, "a web page or XML"],
	[/^(?:\{\s*"|\[\s*["{])/, "JSON"],
	[/^BEGIN:VCARD/i, "a set of contact cards"],
];

/** Tells a file's format by its content, and opens it. */
export async function contentsOf(file: Uint8Array): Promise<Contents> {
	if (file.length > MOST_FILE_BYTES) throw tooManyBytes("The file has", MOST_FILE_BYTES);
	const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
	if (["504b0304", "504b0506"].includes(bytes.toString("hex", 0, 4))) return zipContents(bytes);
	refuseKnown(bytes.toString("hex", 0, 8), signatures);
	const text = decodeText(bytes);
	refuseKnown(text.trimStart(), markup);
	return { text };
}

async function zipContents(bytes: Buffer): Promise<Contents> {
	const [{ unzip }, { readSheets }] = await Promise.all([import("./zip.js"), import("./xlsx.js")]);
	try {
		const parts = await unzip(bytes);
		if (parts.has("xl/workbook.xml")) return { sheets: readSheets(parts) };
		const oneRosterUsers = parts.has("manifest.csv") && parts.get("users.csv");
		if (oneRosterUsers) return contentsOfPart(oneRosterUsers);
		if (parts.has("content.xml")) throw notRead("an OpenDocument file");
		throw notRead(parts.has("word/document.xml") ? "a Word document" : "a zip archive, but no .xlsx workbook");
	} catch (cause) {
		if (cause instanceof CarrelError) throw cause;
		const message = "The spreadsheet is damaged, incomplete or encrypted. Download or save it again.";
		throw new CarrelError("unreadable-file", message, { cause });
	}
}

function contentsOfPart(part: Buffer): Contents {
	if (part.length > MOST_FILE_BYTES) throw tooManyBytes("The file users.csv has", MOST_FILE_BYTES);
	return { text: decodeText(part) };
}

function refuseKnown(start: string, formats: [RegExp, string][]): void {
	const known = formats.find(([signature]) => signature.test(start));
	if (known) throw notRead(known[1]);
}

function notRead(format: string): CarrelError {
	const cure = "Save the list as CSV, or as an Excel workbook (.xlsx) without a password.";
	return new CarrelError("unreadable-file", `This file is ${format}. ${cure}`);
}
