import { remembered } from "../../collections.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { excerpt } from "../refusals.js";
import { COLUMN_ORDERS } from "./column-orders.js";
import type { Column } from "./columns.js";
import { readDump } from "./dump.js";
import { DumpFault, type Insert, type RowsFor, type Value } from "./statements.js";
import { NEVER_EMPTY, TABLES, type Table } from "./tables.js";
import { unpack } from "./unpack.js";

/** Servers on Windows and macOS may keep the names of tables in lower case. */
const KNOWN = new Map(Object.keys(TABLES).map((table) => [table.toLowerCase(), table as Table]));

/** A dump of all databases has these too, and the first has a table called user. */
const SERVERS_OWN = ["mysql", "sys", "information_schema", "performance_schema"];

/**
 * Reads a dump of VCL's database, plain or gzipped. `take` gets each row's values in the order of {@link TABLES}.
 * Returns how many rows each of the other tables has.
 */
export async function readVclDump(
	file: AsyncIterable<Buffer>,
	take: (table: Table, values: unknown[]) => void,
): Promise<Map<string, number>> {
	const filled = new Set<Table>();
	let vclDatabase: string | undefined;
	const rowsFor: RowsFor = (insert) => {
		const table = KNOWN.get(insert.table.toLowerCase());
		if (!table || SERVERS_OWN.includes(insert.database)) return undefined;
		vclDatabase ||= insert.database;
		if (insert.database !== "" && insert.database !== vclDatabase) {
			throw new DumpFault(`the dump holds the databases ${vclDatabase} and ${insert.database}. Dump only VCL's.`);
		}
		filled.add(table);
		const readers = new Map<number, (values: Value[]) => unknown[]>();
		return (values) =>
			take(table, remembered(readers, values.length, () => reader(table, insert, values.length))(values));
	};
	const others = await readDump(unpack(file), rowsFor);

	const empty = NEVER_EMPTY.filter((table) => !filled.has(table));
	if (empty.length === 0) return others;
	const verdict = empty.length < NEVER_EMPTY.length ? "cut off, or is not of the whole of" : "not of";
	const message = `The dump is ${verdict} a VCL database: it has no rows for the tables ${empty.join(", ")}.`;
	throw new CarrelError("unreadable-file", message);
}

function reader(table: Table, { columns }: Insert, length: number): (values: Value[]) => unknown[] {
	const names = columns ?? COLUMN_ORDERS[table].map((order) => order.split(" ")).find((one) => one.length === length);
	if (!names) {
		const cure = "If it is VCL's, dump it with its CREATE TABLE statements.";
		throw new DumpFault(`the table ${table} has ${length} columns, unlike that of VCL 2.4 or 2.5. ${cure}`);
	}
	if (names.length !== length)
		throw new DumpFault(`a row of ${table} has ${length} values for ${names.length} columns.`);

	const fields = Object.entries<Column<unknown>>(TABLES[table]).map(([name, column]) => {
		const place = names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
		if (place >= 0 || "otherwise" in column) return { name, column, place };
		throw new DumpFault(`the table ${table} has no column ${name}, so this is not a dump of VCL 2.4 or later.`);
	});
	return (values) =>
		fields.map(({ name, column, place }) => {
			const raw = values[place] ?? null;
			const value = raw === null ? column.otherwise : column.read(raw);
			if (value !== undefined) return value;
			throw new DumpFault(`${table}.${name} is “${excerpt(raw ?? "NULL", 30)}”, which it never is in VCL's database.`);
		});
}
