import { closeSync, fsyncSync, openSync } from "node:fs";

/** Makes a rename within a folder outlast a loss of power. Windows has no way to, and no need. */
export function syncFolder(path: string): void {
	if (process.platform === "win32") return;
	const folder = openSync(path, "r");
	try {
		fsyncSync(folder);
	} finally {
		closeSync(folder);
	}
}
