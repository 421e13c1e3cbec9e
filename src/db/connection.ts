import { closeSync, openSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { type BetterSQLite3Database, drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "./migrate.js";
import { timeQueries } from "./query-trace.js";

export type Db = BetterSQLite3Database & { $client: Sqlite.Database };

/** Opens the database, making it or bringing it up to date as needed. */
export function openDatabase(path: string): Db {
	// SQLite would make the file readable by all. Its journals take the mode of the file.
	closeSync(openSync(path, "a", 0o600));
	const sqlite = new Sqlite(path);
	try {
		sqlite.pragma("journal_mode = WAL");
		sqlite.pragma("synchronous = FULL");
		migrate(sqlite);
	} catch (error) {
		sqlite.close();
		throw error;
	}
	sqlite.function("lower_unicode", { deterministic: true }, (text) => String(text).toLowerCase());
	timeQueries(sqlite);
	return drizzle({ client: sqlite, casing: "snake_case" });
}

/** Runs `work` under the write lock. A throw rolls it back. Within another write, it is a savepoint. */
export function write<Result>(db: Db, work: () => Result): Result {
	return db.$client.transaction(work).immediate();
}

/** Declares a hot query: it is prepared on its first use with each database, and kept. */
export function prepared<Query>(build: (db: Db) => { prepare(): Query }): (db: Db) => Query {
	const kept = new WeakMap<Db, Query>();
	return (db) => {
		const query = kept.get(db) ?? build(db).prepare();
		kept.set(db, query);
		return query;
	};
}
