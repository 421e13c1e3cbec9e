import {
	copyFileSync,
	createReadStream,
	createWriteStream,
	existsSync,
	mkdirSync,
	mkdtempSync,
	readdirSync,
	readFileSync,
	renameSync,
	rmSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import Sqlite from "better-sqlite3";
import { extract } from "tar-stream";
import { loadSecrets } from "../config/secrets.js";
import { lockFolder } from "../db/folder-lock.js";
import { formatOf, shippedMigrations } from "../db/migrate.js";
import { syncFolder } from "../disk.js";
import { CarrelError, messageOf } from "../errors/carrel-error.js";
import { DATABASE, formatOfFile, MANIFEST, MEMBER } from "./archive.js";

export interface RestoreOptions {
	/** Whether it may take the place of what the folder holds. */
	overwrite: boolean;
	/** Checks the backup, and changes nothing. */
	dryRun: boolean;
	onStep?(what: string): void;
}

export interface Restored {
	/** Absent for the copy that an upgrade has left. */
	madeAt: string | undefined;
	hasHomes: boolean;
	/** Where what was replaced is now. */
	setAside: string | undefined;
}

/** Puts a backup into a data folder, once all of it has been found sound. What it replaces is kept. */
export async function restore(folder: string, path: string, options: RestoreOptions): Promise<Restored> {
	const created = mkdirSync(folder, { recursive: true, mode: 0o700 });
	const draft = mkdtempSync(join(folder, ".restore-"));
	let leftover = created ?? draft;
	try {
		options.onStep?.(`Reading ${path}`);
		const { madeAt, homes: hasHomes = false } = await unpack(path, draft, folder);
		options.onStep?.("Checking the database");
		check(draft, path, folder);
		if (options.dryRun) return { madeAt, hasHomes, setAside: undefined };
		if (hasHomes) mkdirSync(join(draft, "homes"), { recursive: true, mode: 0o700 });
		const setAside = publish(draft, folder, options.overwrite);
		leftover = draft;
		return { madeAt, hasHomes, setAside };
	} finally {
		rmSync(leftover, { recursive: true, force: true });
	}
}

const unsound = (path: string, why: string, cause?: unknown): CarrelError =>
	new CarrelError("unreadable-file", `${path} ${why}. Nothing was changed.`, { cause });

async function unpack(path: string, draft: string, folder: string): Promise<{ madeAt?: string; homes?: boolean }> {
	const format = await formatOfFile(path);
	if (format === undefined) throw unsound(path, "is not a backup of Carrel");
	if (format === "database") {
		if (!existsSync(join(folder, "secrets.toml")))
			throw unsound(path, "is a database alone, and needs its old data folder");
		copyFileSync(path, join(draft, DATABASE));
		return {};
	}
	const archive = extract();
	const save = async (): Promise<void> => {
		for await (const member of archive) {
			const { name, type } = member.header;
			const belongs = type === "file" && MEMBER.test(name) && (name === MANIFEST || existsSync(join(draft, MANIFEST)));
			if (!belongs) throw unsound(path, "is not a backup of Carrel");
			mkdirSync(dirname(join(draft, name)), { recursive: true, mode: 0o700 });
			await pipeline(member, createWriteStream(join(draft, name), { mode: 0o600, flush: true }));
		}
	};
	try {
		await Promise.all([save(), pipeline(createReadStream(path), createGunzip(), archive)]);
		const manifest = JSON.parse(readFileSync(join(draft, MANIFEST), "utf8"));
		rmSync(join(draft, MANIFEST));
		if (![DATABASE, "secrets.toml"].every((name) => existsSync(join(draft, name))))
			throw new Error("a file is missing");
		loadSecrets(draft);
		return manifest;
	} catch (cause) {
		if (cause instanceof CarrelError || CarrelError.from(cause).code === "disk-full") throw cause;
		throw unsound(path, `is damaged or cut off (${messageOf(cause)})`, cause);
	}
}

function check(draft: string, path: string, folder: string): void {
	const sqlite = new Sqlite(join(draft, DATABASE));
	try {
		formatOf(sqlite, shippedMigrations(), path);
		const verdict = sqlite.pragma("integrity_check", { simple: true });
		if (verdict !== "ok") throw new Error(String(verdict));
		sqlite.prepare("SELECT label FROM site").get();
		keepHomesApart(sqlite, join(folder, "homes"));
	} catch (cause) {
		throw cause instanceof CarrelError ? cause : unsound(path, `holds no sound database (${messageOf(cause)})`, cause);
	} finally {
		sqlite.close();
	}
}

/** Homes go by ids. Without this, the next new user would be given the id, and the files, of one who came after the backup. */
function keepHomesApart(sqlite: Sqlite.Database, homes: string): void {
	const idsIn = (folder: string): string[] => readdirSync(folder).filter((name) => /^\d+$/.test(name));
	const users = existsSync(homes) ? idsIn(homes) : [];
	const raise = sqlite.prepare("UPDATE sqlite_sequence SET seq = max(seq, cast(? AS integer)) WHERE name = ?");
	sqlite.transaction(() => {
		for (const user of users) {
			raise.run(user, "users");
			for (const image of idsIn(join(homes, user))) raise.run(image, "images");
		}
	})();
}

/** The old database goes first and the new one last, so that a crash never leaves one with the other's secrets. */
function publish(draft: string, folder: string, overwrite: boolean): string | undefined {
	const others = readdirSync(draft).filter((name) => name !== DATABASE);
	const replaced = [DATABASE, `${DATABASE}-wal`, `${DATABASE}-shm`, ...others].filter((name) =>
		existsSync(join(folder, name)),
	);
	if (replaced.length > 0 && !overwrite) {
		const advice = "Name an empty folder with --data, or add --overwrite.";
		throw new CarrelError("folder-in-use", `${folder} already holds ${replaced[0]}. ${advice}`);
	}
	const unlock = lockFolder(folder, `Carrel is serving ${folder}. Stop it first.`);
	try {
		const setAside = replaced.length > 0 ? mkdtempSync(join(folder, "before-restore-")) : undefined;
		for (const name of replaced) renameSync(join(folder, name), join(setAside ?? "", name));
		for (const name of [...others, DATABASE]) renameSync(join(draft, name), join(folder, name));
		syncFolder(folder);
		return setAside;
	} finally {
		unlock();
	}
}
