import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { MEGABYTE } from "../sizes.js";

/** A backup is a gzipped tar archive. This is its first member. */
export const MANIFEST = "carrel-backup.json";
export const DATABASE = "carrel.db";

/** The names that a backup may hold. None can lead out of a folder. */
export const MEMBER = /^([^./\\][^/\\]*|homes\/\d+\/\d+\/\w[\w.-]*)$/;

/** Tells a backup from the copy of a database that an upgrade leaves, by its first bytes. */
export async function formatOfFile(path: string): Promise<"archive" | "database" | undefined> {
	const start = (await buffer(createReadStream(path, { end: 15 }))).toString("latin1");
	if (start === "SQLite format 3\0") return "database";
	return start.startsWith("\x1f\x8b") ? "archive" : undefined;
}

/** Whether a name in the data folder goes into a backup: settings, secrets, and the certificates beside them. */
export async function isSmallFile(folder: string, name: string): Promise<boolean> {
	if (!MEMBER.test(name) || name.startsWith(DATABASE) || name === MANIFEST || name.endsWith(".lock")) return false;
	const file = await stat(join(folder, name)).catch(() => undefined);
	return file?.isFile() === true && file.size <= MEGABYTE && (await formatOfFile(join(folder, name))) === undefined;
}
