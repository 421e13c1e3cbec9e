import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that is removed after the test, with a `carrel.toml` if settings are given. */
export function tempFolder(settings?: string | Buffer) {
	const folder = mkdtempSync(join(tmpdir(), "carrel-test-"));
	onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
	if (settings !== undefined) writeFileSync(join(folder, "carrel.toml"), settings);
	return folder;
}
