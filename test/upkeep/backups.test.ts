import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Sqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { lockFolder } from "../../src/db/folder-lock.js";
import { migrate, shippedMigrations } from "../../src/db/migrate.js";
import { openSite } from "../../src/site.js";
import { backUp } from "../../src/upkeep/backup.js";
import { restore } from "../../src/upkeep/restore.js";
import { backUpIfDue } from "../../src/upkeep/scheduled-backups.js";
import { tempFolder } from "../support/folder.js";
import { keepFile, keptFile } from "../support/homes.js";
import { smallLab } from "../support/small-lab.js";

const plainly = { overwrite: false, dryRun: false };

function opened(folder) {
	const site = openSite(folder);
	onTestFinished(() => site.close());
	return { ...site, logins: () => site.db.$client.prepare("select login from users order by id").pluck().all() };
}

async function backedUp(options = { homes: true }) {
	const site = smallLab();
	site.reserve(site.ann, "12:00");
	keepFile(site, site.ann, "Sample notes");
	writeFileSync(join(site.folder, "campus-ca.pem"), "sample");
	const file = join(tempFolder(), "backup.tar.gz");
	await backUp(site.folder, file, options);
	return { site, file };
}

test("a backup holds the database, the settings, the secrets and, on request, the homes", async () => {
	const { site, file } = await backedUp();
	const folder = join(tempFolder(), "new");
	await restore(folder, file, plainly);
	const restored = opened(folder);
	expect([restored.secrets, restored.settings.site, restored.logins()]).toEqual([
		site.secrets,
		site.settings.site,
		["ann", "bob", "ada"],
	]);
	expect(restored.db.$client.prepare("select * from reservations").all()).toEqual(
		site.sql("select * from reservations"),
	);
	expect(await keptFile(restored, site.ann)).toBe("Sample notes");
	const modes = [file, ...["carrel.db", "secrets.toml", "campus-ca.pem"].map((name) => join(folder, name))].map(
		(path) => statSync(path).mode & 0o777,
	);
	expect(modes).toEqual([0o600, 0o600, 0o600, 0o600]);
});

test("it is of one moment, however much is written meanwhile", async () => {
	const site = smallLab();
	site.sql(
		"create table ballast as with recursive n(i) as (select 1 union all select i + 1 from n where i < 2000) select randomblob(4000) from n",
	);
	let pairs = 0;
	const writer = setInterval(
		site.db.$client.transaction(() => [site.addUser(`a${++pairs}`), site.addUser(`b${pairs}`)]),
	);
	const [file, folder] = [join(tempFolder(), "backup"), tempFolder()];
	await backUp(site.folder, file, { homes: false }).finally(() => clearInterval(writer));
	await restore(folder, file, plainly);
	const added = opened(folder).logins().length - 3;
	expect([added % 2, added < 2 * pairs]).toEqual([0, true]);
});

test("it takes the place of no file but an earlier backup", async () => {
	const { site, file } = await backedUp();
	await backUp(site.folder, file, { homes: false });
	await expect(backUp(site.folder, join(site.folder, "carrel.db"), { homes: false })).rejects.toThrow(
		"is not a backup",
	);
	expect(readdirSync(join(file, ".."))).toEqual(["backup.tar.gz"]);
});

describe("a restore", () => {
	test("overwrites nothing unless told to, keeps what it replaces, and waits for the server to stop", async () => {
		const { file } = await backedUp();
		const folder = tempFolder();
		const other = openSite(folder);
		other.auth.local.add({ login: "other", adminLevel: "none", hash: "" });
		other.close();
		await expect(restore(folder, file, plainly)).rejects.toThrow("add --overwrite");
		const unlock = lockFolder(folder);
		await expect(restore(folder, file, { ...plainly, overwrite: true })).rejects.toThrow("Stop it first");
		unlock();
		const { setAside } = await restore(folder, file, { ...plainly, overwrite: true });
		expect([opened(folder).logins(), opened(setAside).logins()]).toEqual([["ann", "bob", "ada"], ["other"]]);
	});

	test("never lets a new user inherit the home of one who came after the backup", async () => {
		const { file } = await backedUp({ homes: false });
		const folder = tempFolder();
		keepFile({ folder }, { id: 4 }, "Someone else's");
		await restore(folder, file, plainly);
		expect(opened(folder).auth.local.add({ login: "new", adminLevel: "none", hash: "" }).id).toBe(5);
	});

	test.for([
		["cut off", (bytes) => bytes.subarray(0, -5), "damaged or cut off"],
		["damaged", (bytes) => Buffer.from(bytes).fill(7, 2000, 2010), "Nothing was changed"],
		["another archive", () => gzipSync("sample"), "damaged or cut off"],
		["another file", () => "sample", "not a backup"],
	])("of a file that is %s changes nothing", async ([, spoil, cause]) => {
		const { file } = await backedUp();
		writeFileSync(file, spoil(readFileSync(file)));
		const folder = join(tempFolder(), "new");
		await expect(restore(folder, file, plainly)).rejects.toThrow(cause);
		expect(existsSync(folder)).toBe(false);
	});

	test("refuses a backup from a newer Carrel", async () => {
		const { site, file } = await backedUp();
		site.db.$client.pragma("user_version = 1000");
		await backUp(site.folder, file, { homes: false });
		await expect(restore(tempFolder(), file, plainly)).rejects.toThrow("newer Carrel");
	});
});

test("scheduled backups are made when due, and only their own oldest are deleted", async () => {
	const site = smallLab({ settings: "backups.keep = 2\nhomes.keep_free_mb = 0" });
	mkdirSync(join(site.folder, "backups"));
	writeFileSync(join(site.folder, "backups", "by-hand.tar.gz"), "");
	for (const hours of [0, 23, 1, 24]) {
		await site.wait(60 * hours);
		await backUpIfDue(site);
	}
	expect(readdirSync(join(site.folder, "backups"))).toEqual([
		"by-hand.tar.gz",
		"carrel-2031-03-04T1000Z.tar.gz",
		"carrel-2031-03-05T1000Z.tar.gz",
	]);
});

describe("an upgrade", () => {
	function upgrading(...more) {
		const folder = tempFolder();
		openSite(folder).close();
		const run = () => {
			const sqlite = new Sqlite(join(folder, "carrel.db"));
			try {
				migrate(sqlite, [...shippedMigrations(), ...more]);
			} finally {
				sqlite.close();
			}
		};
		return { folder, run };
	}

	test("copies the database first, and the older Carrel opens that copy but not the new one", async () => {
		const { folder, run } = upgrading("alter table users add column sample text");
		run();
		expect(() => openSite(folder)).toThrow("newer Carrel");
		await restore(folder, join(folder, "backups", `before-upgrade-from-${shippedMigrations().length}.db`), {
			...plainly,
			overwrite: true,
		});
		expect(opened(folder).logins()).toEqual([]);
	});

	test.for(["select no_such_function()", "delete from hosts"])("that fails at “%s” changes nothing", (last) => {
		const { folder, run } = upgrading("alter table users add column sample text", last);
		expect(run).toThrow("has changed nothing");
		expect(
			opened(folder)
				.db.$client.pragma("table_info(users)")
				.map(({ name }) => name),
		).not.toContain("sample");
	});

	test("is not made under a server that is running", () => {
		const { folder, run } = upgrading("select 1");
		onTestFinished(lockFolder(folder));
		expect(run).toThrow("An older Carrel is serving");
	});
});
