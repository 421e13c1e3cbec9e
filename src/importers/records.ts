import { CarrelError } from "../errors/carrel-error.js";
import { contentsOf } from "./files/contents.js";
import { keyOf } from "./headings.js";
import { MOST_ROWS } from "./limits.js";
import { excerpt, tooManyRows, unreadableAt } from "./refusals.js";
import { filled, type Row, type Skipped, skip } from "./rows.js";
import { type HeaderScore, type Line, linesOf, type Table, tablesOf } from "./tables.js";

/** Reads a row. Gives nothing for one that is not meant as a record. */
export type RowReader<Item> = (row: Row) => Item | Skipped | undefined;

/** What is particular to one kind of import. */
export interface RecordKind<Item> {
	/** Such as "people". */
	plural: string;
	headerScore: HeaderScore;
	/** Makes the reader for the rows under a header. */
	rowReader(table: Table): RowReader<Item>;
	/** Reads a file that has no header. */
	readList(lines: Line[]): (Item | Skipped)[];
	/** What makes two records the same one. */
	identity(item: Item): string;
	/** Whether a repeat says something else than the first record. */
	contradicts(repeat: Item, first: Item): boolean;
}

/** Reads a file's records in order, each once, along with the rows that were not understood. */
export async function readRecords<Item extends { line: number }>(
	bytes: Uint8Array,
	kind: RecordKind<Item>,
): Promise<{ records: Item[]; skipped: Skipped[] }> {
	const contents = await contentsOf(bytes);
	const [table, ...others] = tablesOf(contents, kind.headerScore);
	const results = table ? readTable(table, kind) : kind.readList(linesOf(contents));
	if (results.length > MOST_ROWS) throw tooManyRows();
	const records = new Map<string, Item>();
	const skipped: Skipped[] = [];
	for (const result of results) {
		if (isSkipped(result)) {
			skipped.push(result);
			continue;
		}
		const identity = kind.identity(result);
		const first = records.get(identity);
		if (!first) records.set(identity, result);
		else if (kind.contradicts(result, first)) {
			const reason = `Already on line ${first.line} with other details, which are the ones used`;
			skipped.push({ line: result.line, text: identity, reason });
		}
	}
	skipped.push(...others.slice(0, 100).flatMap((other) => leftOut(other, kind, records)));
	if (records.size + skipped.length > 0) return { records: [...records.values()], skipped };
	if (table) throw unreadableAt(table.header.line, `no ${kind.plural} follow this header. Export the list again.`);
	throw new CarrelError("unreadable-file", `The file is empty. Choose one that lists ${kind.plural}.`);
}

function isSkipped(result: object): result is Skipped {
	return "reason" in result;
}

function readTable<Item extends object>(table: Table, kind: RecordKind<Item>): (Item | Skipped)[] {
	const sections = sectionsOf(table, kind.headerScore);
	const read = kind.rowReader(sections[0] ?? table);
	// Sorting a sheet can move its header into the middle.
	const misplaced = table.above.filter((row) => isShapedLike(table.header, row) && isRecord(row, read));
	return [
		...misplaced.map((row) => skip(row, `This row is above the header, which is on line ${table.header.line}`)),
		...sections.flatMap((section) => {
			const readRow = kind.rowReader(section);
			return section.rows.flatMap((row) => (row.overflows ? skip(row, OVERFLOW) : (readRow(row) ?? [])));
		}),
	];
}

const OVERFLOW = "This row has more cells than the header. Put quotes around a value that holds the separator";

/** Lists that were pasted one after another each bring a header, perhaps with another order of columns. */
function sectionsOf(table: Table, score: HeaderScore): Table[] {
	const least = Math.max(2, score(table.header.cells.map(keyOf)) - 1);
	let section: Table = { above: [], header: table.header, rows: [] };
	const sections = [section];
	for (const row of table.rows) {
		const { cells } = section.header;
		if (row.cells.length === cells.length && row.cells.every((cell, at) => cell === cells[at])) continue;
		if (row.overflows || score(row.cells.map(keyOf)) < least) section.rows.push(row);
		else {
			section = { above: [], header: row, rows: [] };
			sections.push(section);
		}
	}
	return sections;
}

function isShapedLike(header: Row, row: Row): boolean {
	const [cells, headings] = [filled(row), filled(header).length];
	return cells.length >= Math.min(headings, Math.max(2, headings / 2)) && !cells[0]?.endsWith(":");
}

function isRecord<Item extends object>(row: Row, read: RowReader<Item>): boolean {
	try {
		const result = read(row);
		return result !== undefined && !isSkipped(result);
	} catch (error) {
		if (error instanceof CarrelError) return false;
		throw error;
	}
}

/** Further sheets mostly repeat the first. One that does not is worth a word. */
function leftOut<Item extends object>(table: Table, kind: RecordKind<Item>, known: Map<string, Item>): Skipped[] {
	try {
		const isNew = (result: Item | Skipped): boolean => !isSkipped(result) && !known.has(kind.identity(result));
		if (!readTable(table, kind).some(isNew)) return [];
	} catch (error) {
		if (error instanceof CarrelError) return [];
		throw error;
	}
	const reason = `Only one sheet is read, and this one has other ${kind.plural}. Import it as a file of its own`;
	return [{ line: table.header.line, text: `Sheet "${excerpt(table.sheet ?? "")}"`, reason }];
}
