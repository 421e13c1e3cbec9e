import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CarrelError } from "../../src/errors/carrel-error.js";
import { readVclDump } from "../../src/importers/vcl/rows.js";
import { dumpOf, vclTables } from "../support/vcl-dump.js";

const site = dumpOf(vclTables());

/** The rows of a dump that arrives in pieces of some size. */
async function rowsOf(dump, size = 65_536) {
	const bytes = Buffer.from(dump);
	const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
		bytes.subarray(index * size, (index + 1) * size),
	);
	const rows = [];
	await readVclDump(Readable.from(pieces), (table, values) => rows.push([table, ...values]));
	return rows;
}

const nameIn = async (...parts) =>
	(
		await rowsOf(
			Buffer.concat([site, "INSERT INTO platform VALUES (1,", ...parts, ");"].map((part) => Buffer.from(part))),
		)
	).at(-1)[2];

test.for([
	[String.raw`'it\'s ''so'' \"q\" \\ a\nb\tc\0'`, "it's 'so' \"q\" \\ a\nb\tc\0"],
	["'-- no /* comment */ ; ),('", "-- no /* comment */ ; ),("],
	["0x5A6FC3AB", "Zoë"],
	["X'5A6F'", "Zo"],
	["_binary 'raw'", "raw"],
	["/* before */ NULL -- after\n", ""],
	["'Zoë €'", "Zoë €"],
	["'ZoÃ« â‚¬'", "Zoë €"],
	[Buffer.from("'Zo\xeb \x80'", "latin1"), "Zoë €"],
])("the value %s is read as people meant it", async ([written, meant]) => {
	expect(await nameIn(written)).toBe(meant);
});

test("columns are found by a list, by the table's definition, or by VCL's own order", async () => {
	const definition =
		"CREATE TABLE `platform` (\n `name` enum('a,b',')') NOT NULL,\n `id` int(3),\n PRIMARY KEY (`id`)\n) ENGINE=InnoDB;";
	for (const statements of [
		"INSERT INTO `platform` (`name`, `id`) VALUES ('x',4);",
		`${definition}\nLOCK TABLES platform WRITE;\n/*!40000 ALTER TABLE platform DISABLE KEYS */;\nINSERT INTO platform VALUES ('x',4);`,
		"insert ignore into vcl.PLATFORM values\r\n(4, 'x');\r\n# the end",
	]) {
		expect((await rowsOf(site + statements)).at(-1)).toEqual(["platform", 4, "x"]);
	}
});

test("gzip, a byte-order mark and the size of the pieces make no difference", async () => {
	const rows = await rowsOf(site);
	expect(rows).toContainEqual(["privnode", 7, 1, "Course"]);
	for (const size of [1, 7]) {
		for (const form of [site, gzipSync(site), `\ufeff${site}`]) expect(await rowsOf(form, size)).toEqual(rows);
	}
});

test("a dump that is cut off anywhere says so", async () => {
	const whole = `-- MySQL dump 10.13\n${site}-- Dump completed on 2031-03-03\n`;
	for (let end = 30; end < whole.lastIndexOf("-- Dump"); end += 13)
		await expect(rowsOf(whole.slice(0, end))).rejects.toThrow("cut off");
	await expect(rowsOf(gzipSync(whole).subarray(0, -9))).rejects.toThrow("cut off");
});

test.for([
	["", "not of a VCL database"],
	["INSERT INTO wp_posts VALUES (1,'Hello');", "not of a VCL database"],
	["login,name\nann,Ann\n", "Line 1"],
	["INSERT INTO user (id, email) VALUES (1,'a@example.edu');", "has no column unityid"],
	[Buffer.from("\ufeff-- MySQL dump", "utf16le"), "UTF-16"],
])("something else gets an error that names the cause: %s", async ([dump, cause]) => {
	await expect(rowsOf(dump)).rejects.toThrow(cause);
});

test("any damage gives rows or a clear error, and the same whatever the size of the pieces", async () => {
	const fragments = [
		"'",
		"\\",
		"(",
		")",
		",",
		";",
		"/*",
		"*/",
		"--",
		"\n",
		"`",
		"0x",
		"NULL",
		"INSERT INTO ",
		"CREATE TABLE ",
		"DELIMITER ",
		"\0",
		"\x1f\x8b",
	];
	const edit = fc.tuple(
		fc.nat(site.length),
		fc.nat(20),
		fc.oneof(fc.constantFrom(...fragments), fc.string({ unit: "binary" })),
	);
	const outcome = (dump, size) =>
		rowsOf(dump, size).catch((error) => {
			expect(error).toBeInstanceOf(CarrelError);
			return error.code;
		});
	await fc.assert(
		fc.asyncProperty(
			fc.array(edit, { minLength: 1, maxLength: 4 }),
			fc.integer({ min: 20, max: 400 }),
			async (edits, size) => {
				const dump = edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), site);
				expect(await outcome(dump, size)).toEqual(await outcome(dump));
			},
		),
		{ numRuns: 600, seed: 11 },
	);
});

test.for(["(", "'", "/*", "'\\", "0x0", " ", "-- \n"])("a megabyte of %j is an error like any other", async (unit) => {
	await expect(rowsOf(`INSERT INTO user VALUES (${unit.repeat(2 ** 20 / unit.length)}`, 1024)).rejects.toBeInstanceOf(
		CarrelError,
	);
});
