import { setImmediate } from "node:timers/promises";
import { guardFormula } from "./formula-guard.js";

/** Writes CSV for programs: RFC 4180 quoting where it is needed, LF, and no byte-order mark. */
export function plainCsv(rows: string[][]): string {
	return rows.map((row) => `${row.map((cell) => quoted(cell, /[",\r\n]/)).join(",")}\n`).join("");
}

/** Writes CSV for Excel: a byte-order mark, CRLF, and no text that would be run as a formula. */
export async function spreadsheetCsv(rows: Iterable<(string | number | null)[]>): Promise<string> {
	const lines: string[] = [];
	for (const row of rows) {
		// A long file must not hold up other people's pages.
		if (lines.push(`${row.map(spreadsheetCell).join(",")}\r\n`) % 250 === 0) await setImmediate();
	}
	return `\ufeff${lines.join("")}`;
}

function spreadsheetCell(cell: string | number | null): string {
	// Spreadsheets may also split at semicolons and tabs.
	return typeof cell === "string" ? quoted(guardFormula(cell), /[",;\t\r\n]/) : String(cell ?? "");
}

function quoted(cell: string, special: RegExp): string {
	return special.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
