import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import Sqlite from "better-sqlite3";
import { pack } from "tar-stream";
import { syncFolder } from "../disk.js";
import { CarrelError } from "../errors/carrel-error.js";
import { StoredHome } from "../machines/homes/stored-home.js";
import { version } from "../package.js";
import { DATABASE, formatOfFile, isSmallFile, MANIFEST } from "./archive.js";

/** One file of a backup. */
interface Member {
	name: string;
	size: number;
	bytes: Iterable<Buffer> | AsyncIterable<Buffer>;
}

export interface BackupOptions {
	homes: boolean;
	signal?: AbortSignal;
	onStep?(what: string): void;
}

const whole = (name: string, bytes: Buffer): Member => ({ name, size: bytes.length, bytes: [bytes] });

/** Writes a data folder to one file, which appears only once it is whole. The site may be served meanwhile. */
export async function backUp(folder: string, path: string, options: BackupOptions): Promise<void> {
	const present = await stat(path).catch(() => undefined);
	if (present && !(present.isFile() && (present.size === 0 || (await formatOfFile(path)) === "archive"))) {
		throw new CarrelError("invalid-input", `${path} exists, and is not a backup. Name another file.`);
	}
	const scratch = await mkdtemp(join(dirname(resolve(path)), ".carrel-backup-"));
	try {
		const [archive, draft] = [pack(), join(scratch, "draft")];
		const file = createWriteStream(draft, { mode: 0o600, flush: true });
		const filling = async (): Promise<void> => {
			for await (const { name, size, bytes } of membersOf(folder, scratch, options)) {
				await pipeline(bytes, archive.entry({ name, size, mode: 0o600 }));
			}
			archive.finalize();
		};
		const filled = filling().catch((error: Error) => archive.destroy(error));
		await pipeline(archive, createGzip(), file, { signal: options.signal }).finally(() => filled);
		await rename(draft, path);
		syncFolder(dirname(resolve(path)));
	} finally {
		await rm(scratch, { recursive: true, force: true });
	}
}

async function* membersOf(folder: string, scratch: string, options: BackupOptions): AsyncGenerator<Member> {
	const { homes, onStep } = options;
	yield whole(MANIFEST, Buffer.from(JSON.stringify({ version, madeAt: new Date().toISOString(), homes })));
	for (const name of await readdir(folder)) {
		if (await isSmallFile(folder, name)) yield whole(name, await readFile(join(folder, name)));
	}
	onStep?.("the database");
	const copy = join(scratch, DATABASE);
	await snapshot(join(folder, DATABASE), copy, options.signal);
	yield { name: DATABASE, size: (await stat(copy)).size, bytes: createReadStream(copy) };
	const users = homes ? await namesIn(join(folder, "homes")) : [];
	for (const [index, user] of users.entries()) {
		if (index % 100 === 0) onStep?.(`homes: ${index} of ${users.length} users`);
		for (const image of await namesIn(join(folder, "homes", user))) yield* homeAt(folder, `homes/${user}/${image}`);
	}
}

/** Copies a database a few pages at a time. Within one transaction, others' writes do not make it start again. */
async function snapshot(path: string, copy: string, signal?: AbortSignal): Promise<void> {
	const source = new Sqlite(path, { fileMustExist: true });
	try {
		source.exec("BEGIN; SELECT count(*) FROM sqlite_schema");
		const progress = (): number => {
			signal?.throwIfAborted();
			return 200;
		};
		await source.backup(copy, { progress });
	} finally {
		source.close();
	}
}

async function* homeAt(folder: string, place: string): AsyncGenerator<Member> {
	const home = await StoredHome.open(join(folder, place));
	try {
		for (const file of home.asOpened()) yield { ...file, name: `${place}/${file.name}` };
	} finally {
		await home.close();
	}
	// A seat that outlives a restore goes on being saved only if these come along.
	for (const name of (await namesIn(join(folder, place))).filter((one) => /^seat-\w+\.json$/.test(one))) {
		const bytes = await readFile(join(folder, place, name)).catch(unlessGone);
		if (bytes) yield whole(`${place}/${name}`, bytes);
	}
}

const namesIn = async (folder: string): Promise<string[]> => (await readdir(folder).catch(unlessGone)) ?? [];

function unlessGone(error: NodeJS.ErrnoException): undefined {
	if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
}
