import { CarrelError } from "../errors/carrel-error.js";
import type { Skipped } from "./roster.js";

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

/** Reads the computers in a list. */
export async function readComputers(_bytes: Uint8Array): Promise<{ computers: ComputerRow[]; skipped: Skipped[] }> {
	throw new CarrelError("unreadable-file");
}
