import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import autocannon from "autocannon";
import { expect, onTestFinished } from "vitest";
import { tempFolder } from "../../support/folder.js";

/** Starts floor.js. */
export async function floorServer() {
	const child = spawn(process.execPath, ["test/bench/support/floor.js", join(tempFolder(), "floor.db")]);
	onTestFinished(() => child.kill());
	const [port] = await once(child.stdout, "data");
	return { url: `http://127.0.0.1:${Number(port)}`, pid: child.pid };
}

/** The microseconds for which a process's main thread has run. */
const processorTime = (pid) => Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1000;

/** A process's resident memory in MB: now, or at its highest. */
export const memoryOf = (pid, field = "VmRSS") =>
	Math.round(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] / 1024);

/**
 * Shares requests out among some connections: each once, or round and round for `seconds`.
 * Gives how many were answered a second, the server's time for each, and how many got each status.
 */
export async function load({ url, pid }, requests, { connections = 20, seconds, onResponse } = {}) {
	let [next, answers, began, ended] = [0, 0, 0, 0];
	const before = processorTime(pid);
	const statuses = {};
	const running = autocannon({
		...{ url, connections, timeout: 120, sampleInt: 100 },
		...(seconds ? { duration: seconds } : { amount: requests.length }),
		setupClient(client) {
			const own = next++;
			client.setRequests(
				requests.filter((_, index) => index % connections === own).map((request) => ({ ...request, onResponse })),
			);
		},
	});
	running.on("start", () => {
		began = performance.now();
	});
	running.on("response", (_client, status) => {
		statuses[status] = (statuses[status] ?? 0) + 1;
		[answers, ended] = [answers + 1, performance.now()];
	});
	expect((await running).errors).toBe(0);
	const milliseconds = ended - began;
	return {
		statuses,
		milliseconds,
		rate: (1000 * answers) / milliseconds,
		microseconds: (processorTime(pid) - before) / answers,
	};
}
