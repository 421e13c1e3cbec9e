import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { userInfo } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { tempFolder } from "../../support/folder.js";

/** A MariaDB server of the test's own, on a socket only, with an empty database called vcl. */
export async function mariaDb() {
	const folder = tempFolder();
	const server = ["--no-defaults", `--datadir=${join(folder, "data")}`, `--user=${userInfo().username}`];
	const client = ["--no-defaults", `--socket=${join(folder, "socket")}`];
	execFileSync("mariadb-install-db", [...server, "--skip-test-db"], { stdio: "pipe" });
	const child = spawn("/usr/sbin/mariadbd", [...server, client[1], "--skip-networking", "--sql-mode="], {
		stdio: "ignore",
	});
	const exited = once(child, "exit");
	onTestFinished(async () => {
		child.kill("SIGKILL");
		await exited;
	});
	await expect.poll(() => spawnSync("mariadb", [...client, "-e", "create database vcl"]).status).toBe(0);
	return {
		/** `charset` is that of the connection. */
		run: (input, charset) =>
			execFileSync("mariadb", [...client, `--default-character-set=${charset}`, "vcl"], { input }),
		dump: (...options) => execFileSync("mariadb-dump", [...client, ...options, "vcl"]),
	};
}
