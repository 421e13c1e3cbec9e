import { randomBytes } from "node:crypto";
import { type FileHandle, mkdir, open, readdir, readFile, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { contentsOf, type Entries, type Entry } from "./entries.js";

const INDEX = "index.json";
const CHUNK = 256 * 1024;

interface Index {
	pack: string;
	/** How much of the pack is valid. A save that was cut short may have left more. */
	length: number;
	entries: [string, Entry][];
}

/** Parses a JSON file, if there is one. */
export async function readJson<Value>(path: string): Promise<Value | undefined> {
	try {
		return JSON.parse(await readFile(path, "utf8"));
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
		throw error;
	}
}

/** Replaces a JSON file. After a crash it is whole, and either the old or the new. */
export async function writeJson(path: string, value: unknown): Promise<void> {
	await mkdir(dirname(path), { recursive: true, mode: 0o700 });
	const file = await open(`${path}.new`, "w", 0o600);
	try {
		await file.writeFile(JSON.stringify(value));
		await file.sync();
	} finally {
		await file.close();
	}
	await rename(`${path}.new`, path);
	const folder = await open(dirname(path));
	await folder.sync().finally(() => folder.close());
}

const newPack = (): string => `${randomBytes(6).toString("hex")}.pack`;

/**
 * One home as it was last saved: an index, and a pack of file contents that only grows at its end. A user's names
 * and links exist only in the index, so none of them can lead anywhere on this machine.
 */
export class StoredHome {
	entries: Entries;
	#pack: string;
	#length: number;

	private constructor(
		private readonly folder: string,
		index: Index,
		private file: FileHandle | undefined,
	) {
		this.entries = new Map(index.entries);
		this.#pack = index.pack;
		this.#length = index.length;
	}

	/** Opens a home, which is empty if it was never saved. A reader goes on seeing it as it is now. Close it after. */
	static async open(folder: string, flags: "r" | "r+" = "r", tries = 3): Promise<StoredHome> {
		const index = (await readJson<Index>(join(folder, INDEX))) ?? { pack: newPack(), length: 0, entries: [] };
		try {
			return new StoredHome(folder, index, index.length > 0 ? await open(join(folder, index.pack), flags) : undefined);
		} catch (error) {
			// A writer may have replaced the pack since the index was read.
			if (tries === 1) throw error;
			return StoredHome.open(folder, flags, tries - 1);
		}
	}

	/** Its files in the data folder as they were when it was opened, whatever has been saved since. */
	*asOpened(): Generator<{ name: string; size: number; bytes: Iterable<Buffer> | AsyncIterable<Buffer> }> {
		const index: Index = { pack: this.#pack, length: this.#length, entries: [...this.entries] };
		const text = Buffer.from(JSON.stringify(index));
		yield { name: INDEX, size: text.length, bytes: [text] };
		if (index.length > 0)
			yield { name: index.pack, size: index.length, bytes: this.read({ at: 0, size: index.length }) };
	}

	/** The bytes of a file. */
	async *read({ at, size }: { at: number; size: number }): AsyncGenerator<Buffer> {
		for (let done = 0; done < size; done += CHUNK) {
			const chunk = Buffer.allocUnsafe(Math.min(CHUNK, size - done));
			const read = await this.file?.read(chunk, 0, chunk.length, at + done);
			if (read?.bytesRead !== chunk.length) throw new Error(`The home in ${this.folder} is damaged.`);
			yield chunk;
		}
	}

	/** Adds a file's bytes to the pack, and says where they are. They count only after a commit. */
	async append(content: AsyncIterable<Uint8Array>): Promise<number> {
		const at = this.#length;
		if (!this.file) await mkdir(this.folder, { recursive: true, mode: 0o700 });
		this.file ??= await open(join(this.folder, this.#pack), "w+", 0o600);
		for await (const chunk of content) {
			const { bytesWritten } = await this.file.write(chunk, 0, chunk.length, this.#length);
			if (bytesWritten < chunk.length) throw Object.assign(new Error("The disk is full."), { code: "ENOSPC" });
			this.#length += chunk.length;
		}
		return at;
	}

	/** Makes these entries the home's, durably and all at once. */
	async commit(entries: Entries): Promise<void> {
		await this.file?.truncate(this.#length);
		await this.file?.sync();
		const index: Index = { pack: this.#pack, length: this.#length, entries: [...entries] };
		await writeJson(join(this.folder, INDEX), index);
		this.entries = entries;
		const stale = (await readdir(this.folder)).filter((name) => name.endsWith(".pack") && name !== this.#pack);
		for (const name of stale) await rm(join(this.folder, name));
	}

	/** How many bytes of the pack are in use, and how many are left from files that have changed or gone. */
	get weight(): { live: number; dead: number } {
		const live = [...contentsOf(this.entries).values()].reduce((sum, size) => sum + size, 0);
		return { live, dead: this.#length - live };
	}

	/** Moves what is in use to a new pack. Only close it after this. */
	async compact(): Promise<void> {
		const fresh = new StoredHome(this.folder, { pack: newPack(), length: 0, entries: [] }, undefined);
		try {
			const moved = new Map<number, number>();
			for (const [at, size] of contentsOf(this.entries)) moved.set(at, await fresh.append(this.read({ at, size })));
			const relocated = (entry: Entry): Entry =>
				entry.kind === "file" ? { ...entry, at: moved.get(entry.at) ?? 0 } : entry;
			await fresh.commit(new Map([...this.entries].map(([path, entry]) => [path, relocated(entry)])));
		} finally {
			await fresh.close();
		}
	}

	async close(): Promise<void> {
		await this.file?.close();
	}
}
