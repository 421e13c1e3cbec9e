import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { loadSecrets } from "./config/secrets.js";
import { loadSettings } from "./config/settings.js";
import { LOCK_FILE, lockFolder } from "./db/folder-lock.js";
import { CarrelError } from "./errors/carrel-error.js";
import { DATABASE } from "./upkeep/archive.js";

const DRAFT = ".draft";

/** What an admin may have written beforehand, with what checks each. */
const HAND_WRITTEN = { "carrel.toml": loadSettings, "secrets.toml": loadSecrets };

/**
 * Fills a data folder that holds no site yet, all or nothing. `work` gets a draft folder that has copies of any
 * hand-written settings, and must close what it opens there. With `dryRun`, the draft is thrown away.
 */
export async function fillNewFolder<Result>(
	folder: string,
	work: (draft: string) => Promise<Result>,
	{ dryRun = false } = {},
): Promise<Result> {
	if ([DATABASE, "homes"].some((name) => existsSync(join(folder, name)))) throw inUse(folder);
	const draft = join(folder, DRAFT);
	let leftover = mkdirSync(draft, { recursive: true, mode: 0o700 }) ?? draft;
	const unlock = lockDraft(folder, draft);
	try {
		// A run that was killed has left its draft behind.
		for (const name of filesOf(draft)) rmSync(join(draft, name), { recursive: true });
		for (const [name, check] of Object.entries(HAND_WRITTEN)) {
			if (!existsSync(join(folder, name))) continue;
			check(folder);
			copyFileSync(join(folder, name), join(draft, name));
		}
		const result = await work(draft);
		if (dryRun) return result;
		leftover = draft;
		publish(draft, folder);
		return result;
	} finally {
		unlock();
		rmSync(leftover, { recursive: true, force: true });
	}
}

const filesOf = (draft: string): string[] => readdirSync(draft).filter((name) => name !== LOCK_FILE);

const inUse = (folder: string): CarrelError =>
	new CarrelError("folder-in-use", `${folder} already holds a site. Name a new or empty folder with --data.`);

function lockDraft(folder: string, draft: string): () => void {
	try {
		return lockFolder(draft);
	} catch (cause) {
		if (!(cause instanceof CarrelError)) throw cause;
		throw new CarrelError("folder-in-use", `Another command is already filling ${folder}.`, { cause });
	}
}

/** The database goes last, since it is what makes the folder a site. A link, unlike a rename, replaces nothing. */
function publish(draft: string, folder: string): void {
	if (existsSync(join(folder, DATABASE))) throw inUse(folder);
	for (const name of filesOf(draft)) {
		const [from, to] = [join(draft, name), join(folder, name)];
		const isUnchanged = name in HAND_WRITTEN && existsSync(to) && readFileSync(to).equals(readFileSync(from));
		if (name !== DATABASE && !isUnchanged) renameSync(from, to);
	}
	linkSync(join(draft, DATABASE), join(folder, DATABASE));
}
