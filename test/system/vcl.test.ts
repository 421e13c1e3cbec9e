import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { tempFolder } from "../support/folder.js";
import { imported } from "../support/vcl-dump.js";
import { carrel, realSite } from "./support/carrel.js";
import { mariaDb } from "./support/mariadb.js";

const sample = (name) => fileURLToPath(new URL(`../../../shared/vcl/${name}`, import.meta.url));
const sampleSite = Buffer.concat(["base.sql", "rows.sql"].map((name) => readFileSync(sample(name))));

test("an imported site gives every answer that the real VCL gave", async () => {
	const [folder, file] = [tempFolder(), join(tempFolder(), "vcl.sql.gz")];
	writeFileSync(file, gzipSync(sampleSite));
	const dry = carrel(["import", "vcl", file, "--dry-run", "--data", folder]);
	expect(dry.stdout).toMatch(/nothing was changed.*this machine's time zone/s);
	const { status, stdout, stderr } = carrel(["import", "vcl", file, "--timezone", "UTC", "--data", folder]);
	expect([status, stderr]).toEqual([0, expect.stringContaining("Bringing history")]);
	expect(stdout).toMatch(/30 {2}users.*Did not come over.*vclreload.*To make the first admin/s);

	const { url } = await realSite(undefined, {}, folder).serve();
	const calls = readFileSync(sample("calls.jsonl"), "utf8").trim().split("\n").length;
	const replay = [sample("replay.py"), `${url}/index.php?mode=xmlrpccall`, sample("calls.jsonl")];
	const result = await promisify(execFile)("python3", replay).catch((failure) => failure);
	expect(result.stdout).toBe(`${calls} passed, 0 failed\n`);
});

/** All of a site, but for its random marks and salts. */
async function contentsOf(dump) {
	const { sql } = await imported(dump);
	const tables = sql(
		"select name from sqlite_schema where type = 'table' and name <> 'site' and name not like 'user_search%'",
	);
	const contents = Object.fromEntries(tables.map(({ name }) => [name, sql(`select * from ${name}`)]));
	return { ...contents, local_passwords: sql("select user_id, substr(hash, 1, 22) from local_passwords") };
}

test("what mariadb-dump writes gives the same site", async () => {
	const types = { integer: "int", text: "text", binary: "blob", datetime: "datetime", date: "date" };
	const definitions = Object.entries(JSON.parse(readFileSync(sample("columns.json"), "utf8"))).map(
		([table, columns]) => {
			const list = Object.entries(columns).map(([name, type]) => `\`${name}\` ${types[type]}`);
			return `DROP TABLE IF EXISTS \`${table}\`; CREATE TABLE \`${table}\` (${list}) CHARSET=latin1;`;
		},
	);
	const expected = await contentsOf(sampleSite);
	expect(expected.users).toContainEqual(expect.objectContaining({ first_name: "Chloé" }));
	const server = await mariaDb();
	// As VCL's pages do, this stores the bytes of UTF-8 in latin1 columns.
	server.run(Buffer.concat([Buffer.from(definitions.join("\n")), sampleSite]), "latin1");
	for (const options of [
		[],
		["--no-create-info", "--compact"],
		["--complete-insert", "--skip-extended-insert", "--hex-blob", "--default-character-set=latin1", "--databases"],
	]) {
		expect(await contentsOf(server.dump(...options)), options.join(" ")).toEqual(expected);
	}
});
