import { execFile } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { hashSync } from "@node-rs/argon2";
import { expect, test } from "vitest";
import { CAMPUS } from "../support/campus.js";
import { tempFolder } from "../support/folder.js";
import { PASSWORD } from "../support/test-site.js";
import { report, timed } from "./figures.js";
import { busyCampus } from "./support/crowd.js";

const LONGEST_MS = 250;

const rosterOf = (count, prefix) =>
	`login,first name,last name,email\n${Array.from({ length: count }, (_, n) => `${prefix}${n},Sample,Student ${n},${prefix}${n}@example.edu`).join("\n")}`;

test("other users' pages go on during sign-ins, reports, imports and backups", async () => {
	const { site, server, cast, cookies } = await busyCampus(CAMPUS, {
		students: 200,
		nodeFlags: ["--import", "./test/bench/support/probe.js"],
		arrange({ sql }) {
			sql("update local_passwords set hash = ?", hashSync(PASSWORD));
			sql("update users set first_used_at = 1");
		},
	});
	const admin = await server.as(cast.admin);
	const download = async (address) => expect((await (await admin.send(address)).text()).length).toBeGreaterThan(1000);

	async function importRoster(count, prefix) {
		await (await admin.open(`/group?id=${cast.ids.group}`)).follow("Import a roster");
		await (await admin.press("Preview", { text: rosterOf(count, prefix) })).press("Import");
		expect(admin.html).toContain("Added");
	}
	const students = site.sql("select login from users where login like 'student%' limit 100");
	const works = {
		nothing: () => sleep(2000),
		"100 sign-ins at once": async () => {
			for (const visitor of await Promise.all(students.map(server.as)))
				expect(visitor.cookies.has("VCLAUTH")).toBe(true);
		},
		"a year's reports": async () => {
			for (const by of ["image", "group", "affiliation"]) await download(`/breakdown?days=365&by=${by}`);
			for (const address of ["/statistics?days=365", "/dashboard"]) await download(address);
		},
		"the audit as CSV": () => download("/export-audit"),
		"a roster of 1,000": () => importRoster(1000, "new"),
		"carrel backup": () =>
			promisify(execFile)(process.execPath, [
				"bin/carrel.js",
				"backup",
				join(tempFolder(), "a.tar.gz"),
				"--data",
				site.folder,
			]),
	};

	async function delaySinceLast() {
		server.log = "";
		process.kill(server.pid, "SIGUSR2");
		await expect.poll(() => server.log).toMatch(/delay .*\n/);
		return /delay (\S+) (\S+)/.exec(server.log).slice(1).map(Math.round);
	}
	const loadPage = async (index) =>
		(await fetch(server.url, { headers: { cookie: cookies[index % cookies.length] } })).text();
	// Code is loaded on first use, which is not what is measured here.
	for (const index of cookies.keys()) await loadPage(index);
	await importRoster(1, "first");
	await works["a year's reports"]();

	const rows = {};
	for (const [name, work] of Object.entries(works)) {
		await delaySinceLast();
		let isDone = false;
		const working = timed(work).finally(() => (isDone = true));
		for (let index = 0; !isDone; index++) await loadPage(index).then(() => sleep(10));
		const [p99, longest] = await delaySinceLast();
		rows[name] = { "takes ms": Math.round(await working), "p99 delay ms": p99, "longest ms": longest };
	}
	report("The server's event loop", rows);
	expect(Object.entries(rows).filter(([, row]) => row["longest ms"] > LONGEST_MS)).toEqual([]);
}, 600_000);
