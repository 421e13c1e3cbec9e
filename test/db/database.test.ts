import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../src/db/connection.js";
import { lockFolder } from "../../src/db/folder-lock.js";
import { Rulebook, rulebookOf } from "../../src/lab/rulebook.js";
import { tempFolder } from "../support/folder.js";
import { testSite } from "../support/test-site.js";

test("the database is durable, and enforces its references", () => {
	const { $client: sqlite } = openDatabase(join(tempFolder(), "carrel.db"));
	const pragmas = ["journal_mode", "synchronous", "foreign_keys"].map((name) => sqlite.pragma(name, { simple: true }));
	sqlite.close();
	expect(pragmas).toEqual(["wal", 2, 1]);
});

test("a database from a newer Carrel is not opened", () => {
	const path = join(tempFolder(), "carrel.db");
	new Sqlite(path).exec("pragma user_version = 9999").close();
	expect(() => openDatabase(path)).toThrow("written by a newer Carrel");
});

test("a folder is served by one process at a time", () => {
	const folder = tempFolder();
	const release = lockFolder(folder);
	expect(() => lockFolder(folder)).toThrow("already serving");
	release();
	lockFolder(folder)();
});

describe("two holds on one computer", () => {
	function setUp() {
		const { sql } = testSite();
		const reserve = (computer, start, end) =>
			sql(
				`insert into reservations (user_id, image_id, revision_id, computer_id, start, "end", created_at) values (1, 1, 1, ?, ?, ?, 0)`,
				...[computer, start, end],
			);
		sql(
			`insert into blocks (name, image_id, owner_id, seats, status, time_zone, recurrence) values ('', 1, 1, 1, 'accepted', 'UTC', '{}')`,
		);
		const hold = (computer, start, end) => {
			const time = sql(`insert into block_times (block_id, start, "end") values (1, ?, ?)`, start, end);
			sql("insert into block_seats (block_time_id, computer_id) values (?, ?)", time, computer);
		};
		reserve(1, 10, 20);
		reserve(1, 20, 30);
		reserve(2, 10, 20);
		hold(1, 30, 40);
		hold(3, 10, 20);
		return { sql, reserve, hold };
	}

	test.for([
		["a new reservation", ({ reserve }) => reserve(1, 19, 20)],
		["a reservation within a block", ({ reserve }) => reserve(3, 0, 11)],
		["an extension", ({ sql }) => sql(`update reservations set "end" = 21 where id = 1`)],
		["a move", ({ sql }) => sql("update reservations set computer_id = 1 where id = 3")],
		["a block's new seat", ({ hold }) => hold(2, 15, 16)],
		["a block's moved seat", ({ sql }) => sql("update block_seats set computer_id = 2 where computer_id = 3")],
		["a block's new time", ({ sql }) => sql("update block_times set start = 29 where id = 1")],
	])("cannot be made to overlap by %s", ([, write]) => {
		expect(() => write(setUp())).toThrow("overlapping holds");
	});

	test("may overlap if one has ended, which then cannot be revived", () => {
		const { sql, reserve } = setUp();
		sql("update reservations set ended_at = 12, ending = 'released' where id = 1");
		reserve(1, 12, 20);
		expect(() => sql("update reservations set ended_at = null, ending = null")).toThrow("overlapping holds");
	});
});

describe("the rulebook", () => {
	test("has a trigger for each kind of write to each table that it reads", () => {
		const { db, sql } = testSite();
		const read = new Set();
		const { prepare } = db.$client;
		db.$client.prepare = (text) => read.add(/from "(\w+)"/.exec(text)?.[1]) && prepare(text);
		new Rulebook(db, "");
		const tables = [...read].filter(Boolean);

		const triggers = sql("select name from sqlite_schema where name like '%_rules'").map(({ name }) => name);
		const wanted = tables.flatMap((table) => ["insert", "update", "delete"].map((write) => `${table}_${write}_rules`));
		expect(triggers.sort()).toEqual(wanted.sort());
	});

	test("is renewed by a write to any column of a computer that it keeps", () => {
		const { db, sql } = testSite();
		const ignored = sql("select name from pragma_table_info('computers')")
			.map(({ name }) => name)
			.filter((column) => {
				const before = rulebookOf(db);
				sql(`update computers set ${column} = ${column}`);
				return rulebookOf(db) === before;
			});
		expect(ignored).toEqual(["vacated_at", "recent_failures"]);
	});

	test("sees what another process wrote, and forgets what was rolled back", () => {
		const { db, folder, sql } = testSite();
		const other = new Sqlite(join(folder, "carrel.db"));
		onTestFinished(() => other.close());
		sql("begin");
		sql("update images set name = 'undone'");
		rulebookOf(db);
		sql("rollback");
		other.exec("update images set name = 'renamed'");
		expect(rulebookOf(db).images.get(1).name).toBe("renamed");
	});
});
