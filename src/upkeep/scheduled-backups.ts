import { mkdir, readdir, rm, stat, statfs } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Settings } from "../config/settings.js";
import { CarrelError } from "../errors/carrel-error.js";
import { MEGABYTE } from "../sizes.js";
import { type Clock, HOUR, type Instant } from "../time/clock.js";
import { DATABASE } from "./archive.js";

/** Only files that are named like this are ever deleted. */
const NAME = /^carrel-(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)Z\.tar\.gz$/;

const nameAt = (now: Instant): string => `carrel-${new Date(now).toISOString().slice(0, 16).replace(":", "")}Z.tar.gz`;
const timeOf = (name: string): Instant => Date.parse(name.replace(NAME, "$1T$2:$3Z"));

/** Makes a backup if one is due, and then deletes the oldest. Gives the path of the new one. */
export async function backUpIfDue(
	{ folder, settings, clock }: { folder: string; settings: Settings; clock: Clock },
	signal?: AbortSignal,
): Promise<string | undefined> {
	const { every_hours, keep, homes } = settings.backups;
	if (every_hours === 0) return undefined;
	const target = resolve(folder, settings.backups.folder);
	await mkdir(target, { recursive: true, mode: 0o700 });
	const earlier = (await readdir(target)).filter((name) => NAME.test(name)).sort();
	if (earlier.some((name) => Math.abs(clock.now() - timeOf(name)) < every_hours * HOUR)) return undefined;

	const [{ bavail, bsize }, { size }] = await Promise.all([statfs(target), stat(join(folder, DATABASE))]);
	if (bavail * bsize - 2 * size < settings.homes.keep_free_mb * MEGABYTE) {
		throw new CarrelError("disk-full", `A backup would leave less than homes.keep_free_mb free in ${target}.`);
	}
	const path = join(target, nameAt(clock.now()));
	await (await import("./backup.js")).backUp(folder, path, { homes, ...(signal && { signal }) });
	for (const name of earlier.slice(0, Math.max(0, earlier.length + 1 - keep))) await rm(join(target, name));
	return path;
}
