import { posix } from "node:path";
import { MOST_UNPACKED_BYTES } from "../limits.js";
import { tooManyBytes, tooManyRows } from "../refusals.js";
import { cleanCell, MOST_ROWS_READ, type Row } from "../rows.js";
import { numberFormats, RichText, sharedStrings, shownNumber } from "./xlsx-cells.js";
import { elementsOf, walkXml } from "./xml.js";

/** A visible sheet of a workbook. */
export interface Sheet {
	name: string;
	rows: Row[];
}

interface Workbook {
	strings: string[];
	formats: string[];
	/** Shared strings and far-off columns let a small sheet stand for a huge one, so its cells are counted too. */
	bytesLeft: number;
}

const BYTES_PER_CELL = 8;

/** Reads the visible sheets of an unpacked Excel workbook, in the order of their tabs. */
export function readSheets(parts: Map<string, Buffer>): Sheet[] {
	const links = elementsOf(parts.get("xl/_rels/workbook.xml.rels"), "Relationship");
	const paths = new Map(links.map(({ Id, Target = "" }) => [Id, posix.resolve("/xl", Target).slice(1).toLowerCase()]));
	const partOfType = (type: string): Buffer | undefined =>
		parts.get(paths.get(links.find((link) => link.Type?.endsWith(`/${type}`))?.Id) ?? `xl/${type.toLowerCase()}.xml`);
	const book: Workbook = {
		strings: sharedStrings(partOfType("sharedStrings")),
		formats: numberFormats(partOfType("styles")),
		bytesLeft: MOST_UNPACKED_BYTES,
	};
	const unread = new Map(parts);
	return elementsOf(parts.get("xl/workbook.xml"), "sheet")
		.filter(({ state = "visible" }) => state === "visible")
		.map((sheet) => {
			const path = paths.get(Object.entries(sheet).find(([name]) => name.endsWith(":id"))?.[1]) ?? "";
			if (!unread.delete(path)) throw new Error(`The sheet ${sheet.name} has no part of its own`);
			return { name: sheet.name ?? "", rows: rowsOf(parts.get(path), book) };
		});
}

function rowsOf(part: Buffer | undefined, book: Workbook): Row[] {
	const rows: Row[] = [];
	const inline = new RichText();
	let row: Row = { line: 0, cells: [] };
	let cell: Record<string, string> = {};
	let column = -1;
	let stored = "";
	walkXml(part, {
		open(tag, attributes) {
			inline.open(tag);
			if (tag === "row") [row, column] = [{ line: Number(attributes.r) || row.line + 1, cells: [] }, -1];
			if (tag === "c") [cell, column, stored] = [attributes, columnAt(attributes.r) ?? column + 1, ""];
		},
		close(tag, text) {
			inline.close(tag, text);
			if (tag === "v") stored = text;
			if (tag === "c") put(row, column, inline.take() || textOf(cell, stored, book), book);
			if (tag === "row" && row.cells.length > 0 && rows.push(row) > MOST_ROWS_READ) throw tooManyRows();
		},
	});
	return rows;
}

function columnAt(reference = ""): number | undefined {
	const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
	return letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function textOf({ t: type = "n", s: style = "0" }: Record<string, string>, stored: string, book: Workbook): string {
	if (type === "n") return shownNumber(stored, book.formats[Number(style)] ?? "");
	if (type !== "s" || stored === "") return stored;
	const text = book.strings[Number(stored)];
	if (text === undefined) throw new Error(`String ${stored} is missing`);
	return text;
}

function put(row: Row, column: number, text: string, book: Workbook): void {
	if (text === "") return;
	book.bytesLeft -= text.length;
	const value = cleanCell(text);
	if (value !== "") {
		book.bytesLeft -= Math.max(0, column + 1 - row.cells.length) * BYTES_PER_CELL;
		while (row.cells.length < column) row.cells.push("");
		row.cells[column] = value;
	}
	if (book.bytesLeft < 0) throw tooManyBytes("The spreadsheet's cells hold", MOST_UNPACKED_BYTES);
}
