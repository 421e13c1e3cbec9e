import { guardFormula } from "./formula-guard.js";

/** Writes CSV for programs: RFC 4180 quoting where it is needed, LF, and no byte-order mark. */
export function plainCsv(rows: string[][]): string {
	return rows.map((row) => `${row.map((cell) => quoted(cell, /[",\r\n]/)).join(",")}\n`).join("");
}

/** Writes CSV for Excel: a byte-order mark, CRLF, and no text that would be run as a formula. */
export function spreadsheetCsv(rows: (string | number | null)[][]): string {
	return `\ufeff${rows.map((row) => `${row.map(spreadsheetCell).join(",")}\r\n`).join("")}`;
}

function spreadsheetCell(cell: string | number | null): string {
	// Spreadsheets may also split at semicolons and tabs.
	return typeof cell === "string" ? quoted(guardFormula(cell), /[",;\t\r\n]/) : String(cell ?? "");
}

function quoted(cell: string, special: RegExp): string {
	return special.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
