import { unguardFormula } from "./formula-guard.js";
import { MOST_ROWS } from "./limits.js";
import { excerpt } from "./refusals.js";

/** A row that is not blank, with the line of the file, or the row of the sheet, at which it starts. */
export interface Row {
	line: number;
	cells: string[];
	/** Whether it has more cells than it should, so that they may lie under the wrong headings. */
	overflows?: boolean;
}

/** A row that was not understood, and why. */
export interface Skipped {
	line: number;
	text: string;
	reason: string;
}

/** How many rows are searched for the header. */
export const HEADER_WITHIN = 50;

/** The rows at which reading stops, with room for titles and a header. */
export const MOST_ROWS_READ: number = MOST_ROWS + HEADER_WITHIN;

/** Takes off what programs put around a value: spaces, invisible marks, and the ways to keep a cell as text. */
export function cleanCell(cell: string): string {
	if (cell === "") return cell;
	const text = cell.replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, "").trim();
	return /^="([^"]*)"$/.exec(text)?.[1] ?? unguardFormula(text);
}

/** The cells that hold something. */
export function filled(row: Row): string[] {
	return row.cells.filter((cell) => cell !== "");
}

/** Whether a cell only says that there is no value. */
export function isPlaceholder(cell: string): boolean {
	return /^(?:[-–—?]+|#?n\/a|#nv|\(none\))$/i.test(cell);
}

/** Reports a row as not understood. */
export function skip(row: Row, reason: string): Skipped {
	return { line: row.line, text: excerpt(filled(row).slice(0, 50).join(", "), 200), reason };
}
