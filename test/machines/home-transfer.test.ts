import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { pack } from "tar-stream";
import { expect, test } from "vitest";
import { receive } from "../../src/machines/homes/transfer.js";

const SIZE = 300_000;

/** A shell that has sent a whole archive and ended. Most of that has not been read yet. */
async function finishedShell() {
	const archive = pack();
	archive.entry({ name: "./large" }, Buffer.alloc(SIZE));
	archive.finalize();
	const bytes = await buffer(archive);
	const [stdin, stderr] = [new PassThrough(), new PassThrough()];
	const stdout = new PassThrough({ highWaterMark: 2 * SIZE });
	for (let at = 0; at < bytes.length; at += 10_000) stdout.write(bytes.subarray(at, at + 10_000));
	stdout.end();
	await setImmediate();
	return { stdin, stdout, stderr, exitCode: Promise.resolve(0), close: () => stdout.destroy() };
}

test("a save that is called off ends, even if the seat has already sent everything", async () => {
	const stop = new AbortController();
	const home = {
		append(content) {
			stop.abort(new Error("Called off"));
			return buffer(content);
		},
	};
	const wanted = new Map([["large", { bytes: "./large" }]]);
	await expect(receive(finishedShell, { home, wanted, room: SIZE }, stop.signal)).rejects.toThrow("Called off");
});
