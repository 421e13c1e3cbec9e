import { rmSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { remembered } from "../../collections.js";
import { readVclDump } from "../../importers/vcl/rows.js";
import { DumpFault } from "../../importers/vcl/statements.js";
import { type Row, TABLES, type Table } from "../../importers/vcl/tables.js";

/** The tables that only give names to ids. */
type Lookup = "OSinstalltype" | "OStype" | "platform" | "resourcetype" | "state" | "usergroupprivtype" | "userprivtype";

/** A line of VCL's history, with one of its computers. `first` is whether that is its main one. */
export type HistoryRow = Row<"log"> & { first: number; imagerevisionid: number | null };

/**
 * A dump's rows in a scratch file. A dump lists its tables by the alphabet, so history comes before the users that
 * it names, and there may be far more of it than fits in memory.
 */
export class StagedDump {
	/** How many rows each table has that is not read. */
	others = new Map<string, number>();
	readonly #sqlite: Sqlite.Database;

	constructor(private readonly path: string) {
		this.#sqlite = new Sqlite(path);
		this.#sqlite.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA cache_size = -4000");
		for (const [table, columns] of Object.entries(TABLES)) {
			const names = Object.keys(columns).map((name) => (name === "id" ? "id INTEGER PRIMARY KEY" : `"${name}"`));
			this.#sqlite.exec(`CREATE TABLE "${table}" (${names})`);
		}
		this.#sqlite.exec("CREATE INDEX sublog_log ON sublog (logid)");
	}

	/** Reads a dump in. */
	async fill(file: AsyncIterable<Buffer>): Promise<void> {
		const inserts = new Map<Table, Sqlite.Statement>();
		this.#sqlite.exec("BEGIN");
		this.others = await readVclDump(file, (table, values) => {
			const insert = remembered(inserts, table, () =>
				this.#sqlite.prepare(`INSERT OR IGNORE INTO "${table}" VALUES (${values.map(() => "?")})`),
			);
			if (insert.run(values).changes === 0) throw new DumpFault(`the table ${table} has the id ${values[0]} twice.`);
		});
		this.#sqlite.exec("COMMIT");
	}

	/** All of a table, by id if it has one. */
	rows<Name extends Exclude<Table, "log" | "sublog">>(table: Name): Row<Name>[] {
		return this.#sqlite.prepare(`SELECT * FROM "${table}" ORDER BY rowid`).all() as Row<Name>[];
	}

	/** Gives the name that an id has in a lookup table, or nothing. Upgrades can change the ids, but not the names. */
	names(table: Lookup): (id: number | null) => string {
		const names = new Map<number | null, string>(this.rows(table).map(({ id, name }) => [id, name]));
		return (id) => names.get(id) ?? "";
	}

	/** The history, one row at a time. The rows of one line come together. */
	history(): Iterable<HistoryRow> {
		// The plus lets SQLite use the index, whose column has no type.
		const query = `
			SELECT log.id, userid, start, loaded, initialend, finalend, wasavailable, ending, imagerevisionid,
				coalesce(sublog.computerid, log.computerid) AS computerid,
				coalesce(sublog.imageid, log.imageid) AS imageid,
				sublog.rowid IS (SELECT min(rowid) FROM sublog WHERE logid = +log.id) AS first
			FROM log LEFT JOIN sublog ON logid = +log.id ORDER BY log.id`;
		return this.#sqlite.prepare(query).iterate() as Iterable<HistoryRow>;
	}

	/** The highest id that VCL is known to have given a request. */
	lastRequestId(): number {
		const query = "SELECT max(id) FROM (SELECT max(id) AS id FROM request UNION SELECT max(requestid) FROM log)";
		return Number(this.#sqlite.prepare(query).pluck().get());
	}

	/** Deletes the scratch file. */
	discard(): void {
		this.#sqlite.close();
		rmSync(this.path);
	}
}
