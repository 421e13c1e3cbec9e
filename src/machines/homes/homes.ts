import { rmSync } from "node:fs";
import { rm, statfs } from "node:fs/promises";
import { dirname, join } from "node:path";
import { digest } from "../../auth/digest.js";
import { MEGABYTE } from "../../sizes.js";
import { counted } from "../../time/words.js";
import { type Baseline, changesIn } from "./changes.js";
import { asTree, pagesOf, roomFor } from "./entries.js";
import { type Listing, parseListing } from "./listing.js";
import { readJson, StoredHome, writeJson } from "./stored-home.js";
import { list, type Run, receive, send } from "./transfer.js";

/** Each user has a home of their own for each image. */
export interface HomeClaim {
	userId: number;
	imageId: number;
}

export interface HomeInSeat extends HomeClaim {
	seat: string;
	sizeMb: number;
	run: Run;
}

export interface HomeReport {
	/** The room that it needs in a seat. */
	bytes: number;
	/** What was left out, for its owner to read. */
	problem: string | null;
}

/** Saving would take the room that the database needs. */
export class DiskFull extends Error {}

interface SavedBaseline {
	fileSystem: string;
	/** What was last reported of this seat. */
	problem: string | null;
	paths: [string, [string, number]][];
}

/** All users' homes, in the data folder. A seat gets a copy at its start, and its changes are brought back. */
export class Homes {
	/** The latest save of each home. They take turns. */
	readonly #turns = new Map<string, Promise<unknown>>();
	/** By seat: the digest of a listing in which there was nothing left to save. */
	readonly #settled = new Map<string, string>();
	/** The room on the disk that saves in progress are about to take. */
	#promised = 0;

	constructor(
		private readonly dataFolder: string,
		private readonly keepFreeMb: number,
	) {}

	/** A home as it was last saved. Close it after. */
	open(home: HomeClaim): Promise<StoredHome> {
		return StoredHome.open(this.#folderOf(home));
	}

	/** Whether a seat has been given its home. Nothing is ever saved from one that has not. */
	async isFilled(home: HomeInSeat): Promise<boolean> {
		return (await readJson(this.#baselineOf(home))) !== undefined;
	}

	/** Puts a home into a seat that does not have it yet. It gives a problem for the owner, if some is missing. */
	async fill(home: HomeInSeat, signal: AbortSignal): Promise<string | undefined> {
		if (await this.isFilled(home)) return undefined;
		const stored = await this.open(home);
		try {
			const { entries } = stored;
			const { fileSystem = "", items }: Partial<Listing> =
				entries.size > 0 ? parseListing(await send(home.run, stored, signal)) : {};
			// Only what is in the seat can be deleted there, and what arrived damaged is saved only if it is edited.
			const baseline: Baseline = new Map();
			for (const [path, { stamp }] of items ?? []) baseline.set(path, [stamp, entries.get(path)?.mtime ?? 0]);
			await this.#writeBaseline(home, { fileSystem, problem: null, paths: [...baseline] });
			const missing = [...entries].filter(([path, entry]) =>
				entry.kind === "file" ? items?.get(path)?.size !== entry.size : !items?.has(path),
			);
			if (missing.length === 0) return undefined;
			return `${named(missing.map(([path]) => path))} could not be put into your machine, but can be downloaded under Files.`;
		} finally {
			await stored.close();
		}
	}

	/** Brings back what has changed in a seat. It gives no report if nothing has. */
	async save(home: HomeInSeat, options: { last: boolean; signal: AbortSignal }): Promise<HomeReport | undefined> {
		const printed = await list(home.run, options.last, options.signal);
		// The first word is the seat's time.
		const state = digest(printed.output.replace(/^\d+/, ""));
		if (this.#settled.get(home.seat) === state) return undefined;

		const folder = this.#folderOf(home);
		const listing = parseListing(printed);
		const turn = Promise.allSettled([this.#turns.get(folder)]).then(() => this.#merge(home, listing, options));
		this.#turns.set(folder, turn);
		try {
			const { settled, report } = await turn;
			this.#settled.set(home.seat, settled ? state : "");
			return report;
		} catch (error) {
			throw (error as NodeJS.ErrnoException).code === "ENOSPC" ? new DiskFull("The disk is full.") : error;
		} finally {
			if (this.#turns.get(folder) === turn) this.#turns.delete(folder);
		}
	}

	/** Deletes all of a user's homes. Nothing more is saved from their seats, as those no longer count as filled. */
	erase(userId: number): void {
		const folder = join(this.dataFolder, "homes", String(userId));
		const remove = (): void => rmSync(folder, { recursive: true, force: true });
		remove();
		// A save that is under way makes its folder again.
		for (const [home, turn] of this.#turns) if (dirname(home) === folder) turn.finally(remove).catch(() => {});
	}

	/** Cuts a seat off from its home, for good. */
	async forget(home: HomeInSeat): Promise<void> {
		this.#settled.delete(home.seat);
		await rm(this.#baselineOf(home), { force: true });
	}

	async #merge(
		home: HomeInSeat,
		listing: Listing,
		{ last, signal }: { last: boolean; signal: AbortSignal },
	): Promise<{ settled: boolean; report?: HomeReport }> {
		const saved = await readJson<SavedBaseline>(this.#baselineOf(home));
		if (!saved) return { settled: false };
		// On another file system than the one that was filled, a missing file is no sign that its owner deleted it.
		const before: Baseline = new Map(saved.fileSystem === listing.fileSystem ? saved.paths : []);
		const stored = await StoredHome.open(this.#folderOf(home), "r+");
		try {
			const quota = home.sizeMb * MEGABYTE;
			const { kept, wanted, refused, baseline } = changesIn(listing, before, stored.entries, quota);
			const sizes = new Map([...wanted.values()].map(({ inode, size }) => [inode, size]));
			const expected = [...sizes.values()].reduce((sum, size) => sum + size, 0);
			// Files go on growing while they are sent.
			const room = Math.min(quota, 2 * expected + 16 * MEGABYTE);
			const received =
				wanted.size === 0
					? new Map()
					: await this.#withRoom(room, () => receive(home.run, { home: stored, wanted, room }, signal));
			for (const [path, entry] of received) baseline.set(path, [wanted.get(path)?.signature ?? "", entry.mtime]);

			signal.throwIfAborted();
			const entries = asTree(new Map([...kept, ...received]));
			// A home that was stored beyond its quota would get a larger seat the next time, and so could grow without end.
			if (pagesOf(entries) > Math.max(quota, pagesOf(stored.entries)))
				throw new Error("It grew while it was being saved.");
			const differs = JSON.stringify([...entries]) !== JSON.stringify([...stored.entries]);
			if (differs) await stored.commit(entries);
			const missed = [...wanted.keys()].filter((path) => !received.has(path));
			const left = [...refused, ...(last ? missed : [])];
			const problem = left.length > 0 ? `${named(left)} could not be saved: too large, or not readable.` : null;
			await this.#writeBaseline(home, { fileSystem: listing.fileSystem, problem, paths: [...baseline] });
			await this.#tidy(stored);

			const settled = listing.complete && missed.length === 0 && [...baseline.values()].every(([sign]) => sign !== "");
			return differs || problem !== saved.problem
				? { settled, report: { bytes: roomFor(entries), problem } }
				: { settled };
		} finally {
			await stored.close();
		}
	}

	/** Keeps a pack within about twice its contents. That can wait if there is no room for the copy. */
	async #tidy(stored: StoredHome): Promise<void> {
		const { live, dead } = stored.weight;
		if (dead <= live + MEGABYTE) return;
		await this.#withRoom(live, () => stored.compact()).catch((error: unknown) => {
			if (!(error instanceof DiskFull)) throw error;
		});
	}

	async #withRoom<Result>(bytes: number, write: () => Promise<Result>): Promise<Result> {
		this.#promised += bytes;
		try {
			const { bavail, bsize } = await statfs(this.dataFolder);
			if (bytes > 0 && bavail * bsize - this.#promised < this.keepFreeMb * MEGABYTE) {
				throw new DiskFull(`Saving a home would leave less than homes.keep_free_mb free in ${this.dataFolder}.`);
			}
			return await write();
		} finally {
			this.#promised -= bytes;
		}
	}

	#writeBaseline(home: HomeInSeat, baseline: SavedBaseline): Promise<void> {
		return writeJson(this.#baselineOf(home), baseline);
	}

	#folderOf({ userId, imageId }: HomeClaim): string {
		return join(this.dataFolder, "homes", String(userId), String(imageId));
	}

	#baselineOf(home: HomeInSeat): string {
		return join(this.#folderOf(home), `seat-${home.seat}.json`);
	}
}

function named(paths: string[]): string {
	const shown = paths.slice(0, 3).map((path) => `“${path.slice(0, 100)}”`);
	return paths.length > 3 ? `${shown.join(", ")} and ${counted(paths.length - 3, "other")}` : shown.join(", ");
}
