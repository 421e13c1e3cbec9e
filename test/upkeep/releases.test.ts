import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { version } from "../../src/package.js";
import { openSite } from "../../src/site.js";
import { tempFolder } from "../support/folder.js";
import { keptFile } from "../support/homes.js";

const releases = readdirSync("test/fixtures").flatMap((name) => /^(.*)\.tar\.gz$/.exec(name)?.[1] ?? []);

function rowCounts(sqlite) {
	const tables = sqlite.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
	return Object.fromEntries(tables.map((name) => [name, sqlite.prepare(`select count(*) from ${name}`).pluck().get()]));
}

test("this release has a data folder among the fixtures", () => {
	expect(releases).toContain(version);
});

test.for(releases)("the data folder of %s opens whole", async (release) => {
	const known = JSON.parse(readFileSync(`test/fixtures/${release}.json`, "utf8"));
	const folder = tempFolder();
	execFileSync("tar", ["-xzf", `test/fixtures/${release}.tar.gz`, "-C", folder]);
	const untouched = new Sqlite(join(folder, "carrel.db"));
	const before = rowCounts(untouched);
	untouched.close();

	const site = openSite(folder, { now: () => Date.parse(known.now) });
	onTestFinished(() => site.close());
	const { auth, lab } = site;
	expect(rowCounts(site.db.$client)).toMatchObject(before);
	const user = await auth.local.authenticate(known.login, known.password, { address: "192.0.2.1", userAgent: "" });
	expect(auth.apiTokens.userOf(known.apiToken).id).toBe(user.id);
	expect(lab.seats.forPassword(known.seat.username, known.seat.password).userId).toBe(user.id);
	expect(lab.notices.feeds.events(known.feed.key)).toHaveLength(known.feed.events);
	expect(await keptFile(site, user)).toBe(known.file);
});
