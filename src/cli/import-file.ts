import { createReadStream, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { CarrelError } from "../errors/carrel-error.js";
import { MOST_FILE_BYTES } from "../importers/limits.js";
import type { Skipped } from "../importers/roster.js";

/** Refuses a path that names no file, and gives the file's size. That of a pipe is 0. */
export function existingFile(path: string): number {
	const file = statSync(path, { throwIfNoEntry: false });
	if (!file || file.isDirectory()) throw new CarrelError("unreadable-file", `There is no file at ${path}.`);
	return file.size;
}

/** Reads a file, but no further than it takes to know that it is too large. */
export function readImportFile(path: string): Promise<Uint8Array> {
	existingFile(path);
	return buffer(createReadStream(path, { end: MOST_FILE_BYTES }));
}

/** Lists the rows that were not understood, and refuses to go on unless told to leave them out. */
export function reportSkipped(skipped: Skipped[], flags: { dryRun?: true; skipBadRows?: true }): void {
	for (const { line, text, reason } of skipped) console.error(`Line ${line}: ${reason} (${text})`);
	if (skipped.length === 0 || flags.dryRun || flags.skipBadRows) return;
	throw new CarrelError("unreadable-file", "Nothing was imported. Mend those rows, or add --skip-bad-rows.");
}
