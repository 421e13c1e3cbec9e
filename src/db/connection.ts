import { closeSync, openSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { type BetterSQLite3Database, drizzle } from "drizzle-orm/better-sqlite3";
import { MEGABYTE } from "../sizes.js";
import { migrate } from "./migrate.js";
import { timeQueries } from "./query-trace.js";
import { decodingOnce } from "./row-decoding.js";

export type Db = BetterSQLite3Database & { $client: Sqlite.Database };

/** Opens the database, making it or bringing it up to date as needed. */
export function openDatabase(path: string): Db {
	// SQLite would make the file readable by all. Its journals take the mode of the file.
	closeSync(openSync(path, "a", 0o600));
	const sqlite = new Sqlite(path);
	try {
		sqlite.pragma("journal_mode = WAL");
		sqlite.pragma("synchronous = FULL");
		// Else an erased user's rows would stay readable in the file, and in backups of it.
		sqlite.pragma("secure_delete = ON");
		// The log would otherwise keep the size of the largest write for good.
		sqlite.pragma(`journal_size_limit = ${16 * MEGABYTE}`);
		migrate(sqlite);
	} catch (error) {
		sqlite.close();
		throw error;
	}
	sqlite.function("lower_unicode", { deterministic: true }, (text) => String(text).toLowerCase());
	timeQueries(sqlite);
	return drizzle({ client: sqlite, casing: "snake_case" });
}

type Transaction = Sqlite.Transaction<(work: () => unknown) => unknown>;

/** Gives what is made once for each database, on its first use there. */
export function perDatabase<Kept>(make: (db: Db) => Kept): (db: Db) => Kept {
	const kept = new WeakMap<Db, Kept>();
	return (db) => {
		if (!kept.has(db)) kept.set(db, make(db));
		return kept.get(db) as Kept;
	};
}

const transactionOf = perDatabase((db): Transaction => db.$client.transaction((work) => work()));

/** Runs `work` under the write lock. A throw rolls it back. Within another write, it is a savepoint. */
export function write<Result>(db: Db, work: () => Result): Result {
	return transactionOf(db).immediate(work) as Result;
}

/** Runs `work` on the database as it stands at one moment, whatever other processes write meanwhile. */
export function read<Result>(db: Db, work: () => Result): Result {
	return transactionOf(db).deferred(work) as Result;
}

/** Declares a hot query: it is prepared on its first use with each database, and kept. */
export function prepared<Query>(build: (db: Db) => { prepare(): Query }): (db: Db) => Query {
	return perDatabase((db) => decodingOnce(build(db).prepare()));
}
