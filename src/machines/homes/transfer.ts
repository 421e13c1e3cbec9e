import type { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { extract, type Header, pack } from "tar-stream";
import { MEGABYTE } from "../../sizes.js";
import type { Shell } from "../provisioner.js";
import { type Entries, saneTime } from "./entries.js";
import { decoded, LIST, type Listed, pathOf } from "./listing.js";
import type { StoredHome } from "./stored-home.js";

/** Runs a command in the seat, as its user. */
export type Run = (command: string) => Promise<Shell>;

const LONGEST_LISTING = 64 * MEGABYTE;

// A user may have taken away their own right to read something.
const OPEN_UP = `find . -xdev \\( -type d ! -perm -500 -exec chmod u+rx {} \\; -o -type f ! -perm -400 -exec chmod u+r {} \\; \\)`;
// Only GNU tar reads these options, and only it needs them.
const SEND = `TAR_OPTIONS='--no-unquote --format=gnu' xargs -0 tar -c --no-recursion -f -`;

/** Talks to a command in the home, and hangs up when done or when the signal fires. */
async function converse<Result>(
	run: Run,
	command: string,
	signal: AbortSignal,
	talk: (shell: Shell) => Promise<Result>,
): Promise<{ result: Result; complaints: string }> {
	const shell = await run(`chmod u+rwx "$HOME"; cd || exit; ${command}`);
	const hangUp = (): void => {
		// If output that has all arrived is destroyed with no error, a `pipeline` waits for its end for ever.
		shell.stdout.on("error", () => {}).destroy(signal.reason);
		shell.close();
	};
	let complaints = "";
	shell.stderr.on("data", (text) => {
		complaints = (complaints + text).slice(0, 500);
	});
	signal.addEventListener("abort", hangUp);
	try {
		signal.throwIfAborted();
		const result = await talk(shell);
		await shell.exitCode;
		return { result, complaints };
	} finally {
		signal.removeEventListener("abort", hangUp);
		hangUp();
	}
}

async function textOf(stream: Readable): Promise<string> {
	let text = "";
	for await (const chunk of stream) {
		text += chunk.toString("latin1");
		if (text.length > LONGEST_LISTING) throw new Error("The home has too many files.");
	}
	return text;
}

/** What is in a seat's home, for `parseListing`. For the `last` time, all of it is made readable first. */
export async function list(
	run: Run,
	last: boolean,
	signal: AbortSignal,
): Promise<{ output: string; complaints: string }> {
	const { result, complaints } = await converse(run, last ? `${OPEN_UP}; ${LIST}` : LIST, signal, (shell) => {
		shell.stdin.end();
		return textOf(shell.stdout);
	});
	return { output: result, complaints };
}

/** Unpacks a stored home in a seat, and gives what is there afterwards. */
export async function send(
	run: Run,
	home: StoredHome,
	signal: AbortSignal,
): Promise<{ output: string; complaints: string }> {
	const command = `umask 0; tar -x -o -f -; cat >/dev/null; ${LIST}`;
	const { result, complaints } = await converse(run, command, signal, async (shell) => {
		const [output] = await Promise.all([textOf(shell.stdout), writeTar(home, shell.stdin)]);
		return output;
	});
	return { output: result, complaints };
}

async function writeTar(home: StoredHome, to: Writable): Promise<void> {
	const tar = pack();
	const firstNames = new Map<number, string>();
	const addAll = async (): Promise<void> => {
		for (const [name, entry] of home.entries) {
			const header = { name, mode: entry.mode, mtime: new Date(entry.mtime * 1000) };
			const twin = entry.kind === "file" && entry.size > 0 ? firstNames.get(entry.at) : undefined;
			// BusyBox sets a folder's mode at once, and then could not write into a read-only one.
			if (entry.kind === "folder") tar.entry({ ...header, type: "directory", mode: entry.mode | 0o700 });
			else if (entry.kind === "link") tar.entry({ ...header, type: "symlink", linkname: entry.target });
			else if (twin) tar.entry({ ...header, type: "link", linkname: twin });
			else await pipeline(home.read(entry), tar.entry({ ...header, size: entry.size }) as unknown as Writable);
			if (entry.kind === "file" && entry.size > 0 && !twin) firstNames.set(entry.at, name);
		}
		tar.finalize();
	};
	await Promise.all([pipeline(tar as unknown as Readable, to), addAll()]);
}

/** Adds files and links from a seat to a pack, up to `room` bytes, and gives the entries of those that came. */
export async function receive(
	run: Run,
	{ home, wanted, room }: { home: StoredHome; wanted: Map<string, Listed>; room: number },
	signal: AbortSignal,
): Promise<Entries> {
	const received: Entries = new Map();
	let left = room;
	const take = async (header: Header, content: AsyncIterable<Uint8Array>): Promise<void> => {
		const path = pathOf(header.name);
		const facts = { mode: header.mode & 0o777, mtime: saneTime(header.mtime.getTime() / 1000) };
		const twin = header.type === "link" && received.get(pathOf(header.linkname ?? ""));
		left -= header.size;
		if (left < 0 || !wanted.has(path)) throw new Error("The seat sent more than it had listed.");
		if (twin) received.set(path, twin);
		if (header.type === "symlink")
			received.set(path, { kind: "link", ...facts, target: decoded(header.linkname ?? "") });
		if (header.type !== "file") return;
		received.set(path, { kind: "file", ...facts, size: header.size, at: await home.append(content) });
	};
	await converse(run, SEND, signal, async (shell) => {
		shell.stdin.end([...wanted.values()].map(({ bytes }) => `${bytes}\0`).join(""), "latin1");
		const tar = extract({ filenameEncoding: "latin1" } as Parameters<typeof extract>[0]);
		const takeAll = async (): Promise<void> => {
			for await (const entry of tar) {
				await take(entry.header, entry as AsyncIterable<Uint8Array>);
				entry.resume();
			}
		};
		await Promise.all([pipeline(shell.stdout, tar as unknown as Writable), takeAll()]);
	});
	return received;
}
