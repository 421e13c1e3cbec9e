import type { Statement } from "better-sqlite3";
import { Column, type DriverValueDecoder, fillPlaceholders, is, SQL } from "drizzle-orm";

type Row = Record<string, unknown>;
type Decode = (values: unknown[]) => Row | null;

/** One selected value: its place among a row's values, and its keys in the object that is made of them. */
interface Selected {
	index: number;
	path: string[];
	field: unknown;
}

/** What is used here of a query that Drizzle has prepared. A test compares the results with Drizzle's own. */
interface Internals {
	stmt: Statement<unknown[], unknown[]>;
	query: { params: unknown[] };
	fields?: Omit<Selected, "index">[];
}

/** Drizzle finds out how to decode each value anew in every row, which takes longer than the query. This finds out once. */
export function decodingOnce<Query>(prepared: Query): Query {
	const { stmt, query, fields } = prepared as Internals;
	if (!fields) return prepared;
	const decode = decoderOf(fields.map((field, index) => ({ ...field, index })));
	const statement = stmt.raw();
	return Object.assign(prepared as Query & object, {
		all: (values: Row = {}) => statement.all(fillPlaceholders(query.params, values)).map(decode),
		get(values: Row = {}) {
			const row = statement.get(fillPlaceholders(query.params, values));
			return row && decode(row);
		},
	});
}

function decoderOf(selected: Selected[]): Decode {
	const keys = [...new Set(selected.map(({ path }) => path[0] as string))];
	const readers = keys.map((key) => ({ key, read: readerOf(selected.filter(({ path }) => path[0] === key)) }));
	// An object that grows key by key becomes a hash table, which is slow to read. A copy of this one does not.
	const blank = Object.fromEntries(keys.map((key) => [key, null]));
	return (values) => {
		const row: Row = { ...blank };
		for (const { key, read } of readers) row[key] = read(values);
		return row;
	};
}

/** Reads one value, or an object within the row. That is null if a left join found nothing for it. */
function readerOf(parts: Selected[]): (values: unknown[]) => unknown {
	const { index, path, field } = parts[0] as Selected;
	if (path.length > 1) {
		const decode = decoderOf(parts.map((part) => ({ ...part, path: part.path.slice(1) })));
		return (values) => (parts.every((part) => values[part.index] === null) ? null : decode(values));
	}
	const expression: unknown = is(field, SQL.Aliased) ? field.sql : field;
	const decoder = is(field, Column) ? field : (expression as { decoder: DriverValueDecoder<unknown, unknown> }).decoder;
	return (values) => (values[index] === null ? null : decoder.mapFromDriverValue(values[index]));
}
