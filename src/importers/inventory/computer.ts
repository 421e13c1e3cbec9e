import { type Row, type Skipped, skip } from "../rows.js";

/** A computer in a list. What the file does not say is undefined. */
export interface ComputerRow {
	line: number;
	name: string;
	host?: string;
	schedule?: string;
	groups?: string[];
	cores?: number;
	memoryMb?: number;
	speedMhz?: number;
	networkMbps?: number;
	platform?: string;
	connectionNotes?: string;
}

const MOST_NAME_LENGTH = 100;

/** A computer with only its name, if that is fit to be one. */
export function computerNamed(row: Row, name: string): ComputerRow | Skipped {
	if (!/[\p{L}\p{N}]/u.test(name)) return skip(row, "There is no name");
	if (name.length > MOST_NAME_LENGTH) return skip(row, `A name can have at most ${MOST_NAME_LENGTH} characters`);
	if (/\p{Cc}/u.test(name.trimStart())) return skip(row, "A name cannot hold a line break or a tab");
	return { line: row.line, name };
}
