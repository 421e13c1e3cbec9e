import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

/** Gives a user a kept home of the starter image, with one file. */
export function keepFile({ folder }, user, content) {
	const home = join(folder, "homes", String(user.id), "1");
	mkdirSync(home, { recursive: true });
	const size = Buffer.byteLength(content);
	const entry = { kind: "file", mode: 0o644, mtime: 0, at: 0, size };
	writeFileSync(join(home, "sample.pack"), `${content} and what a save that was cut short has left`);
	writeFileSync(
		join(home, "index.json"),
		JSON.stringify({ pack: "sample.pack", length: size, entries: [["notes.txt", entry]] }),
	);
}

export const keptFile = async ({ lab }, user) => text((await lab.files.download(user, 1, "notes.txt")).body);
