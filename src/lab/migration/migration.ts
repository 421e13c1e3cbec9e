import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Db } from "../../db/connection.js";
import type { Instant } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import type { MigrationReport } from "./report.js";
import type { StagedDump } from "./staged-dump.js";

/** What each step of an import works with. */
export interface Migration extends LabCore {
	dump: StagedDump;
	report: MigrationReport;
	now: Instant;
	/** The old server's zone. */
	zone: string;
	/** Reads a time from the dump. One that is unset is null. */
	instant(text: string): Instant | null;
}

/** Far below SQLite's limit on the values in one statement. */
const ROWS_AT_ONCE = 200;

/** Inserts rows, and gives how many were not there already. */
export function insertAll<Table extends SQLiteTable>(db: Db, table: Table, rows: Table["$inferInsert"][]): number {
	let inserted = 0;
	for (let first = 0; first < rows.length; first += ROWS_AT_ONCE) {
		const some = rows.slice(first, first + ROWS_AT_ONCE);
		inserted += db.insert(table).values(some).onConflictDoNothing().run().changes;
	}
	return inserted;
}

/** Gives a filter for ids: one that has come over into `table` passes, and any other becomes null. */
export function existing(db: Db, table: SQLiteTable & { id: SQLiteColumn }): (id: number | null) => number | null {
	const rows = db.select({ id: table.id }).from(table).all();
	const ids = new Set<unknown>(rows.map(({ id }) => id));
	return (id) => (ids.has(id) ? id : null);
}

/** Gives a giver of names that are unique within a scope, regardless of case. A second of one name gets its id added. */
export function uniqueNames(
	report: MigrationReport,
	kind: string,
): (name: string, id: number, scope?: unknown) => string {
	const taken = new Set<string>();
	return (wanted, id, scope = "") => {
		let name = wanted || String(id);
		while (taken.has(`${scope} ${name.toLowerCase()}`)) name = `${name}-${id}`;
		taken.add(`${scope} ${name.toLowerCase()}`);
		if (name !== wanted) report.note("changed", "Renamed, as the name was empty or taken", `${kind} ${name}`);
		return name;
	};
}
