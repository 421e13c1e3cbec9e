import { excerpt } from "../refusals.js";
import type { Scanner } from "./scanner.js";

/** A value as the dump has it, with one character for each byte. Numbers are their digits. */
export type Value = string | null;

/** Says what is wrong at the place that the scanner has reached. The reader adds the line. */
export class DumpFault extends Error {}

/** The start of an INSERT. */
export interface Insert {
	database: string;
	table: string;
	/** From its own list, or else from the table's definition. */
	columns: string[] | undefined;
}

/** Gives what takes the rows of an INSERT. For a table that is of no use it gives nothing, and the rows are only counted. */
export type RowsFor = (insert: Insert) => ((values: Value[]) => void) | undefined;

/** What dumps hold besides tables and rows. Anything else might change rows, and so cannot be passed over. */
const HARMLESS = "SET LOCK UNLOCK DROP ALTER START STOP BEGIN COMMIT CHANGE FLUSH GRANT".split(" ");
const NOT_COLUMNS = "PRIMARY KEY UNIQUE INDEX FULLTEXT SPATIAL CONSTRAINT FOREIGN CHECK PERIOD".split(" ");

/** Follows a dump one step at a time. A step that runs out of bytes has changed nothing, and can be taken again. */
export class Statements {
	/** How many rows each table has that nothing took. */
	readonly passedOver = new Map<string, number>();
	readonly #definitions = new Map<string, string[]>();
	#database = "";
	#delimiter = ";";
	#insert: { table: string; take: ReturnType<RowsFor> } | undefined;

	constructor(private readonly rowsFor: RowsFor) {}

	/** The table whose rows are being read. */
	get table(): string | undefined {
		return this.#insert?.table;
	}

	/** Reads a space, a comment, a row, the start of an INSERT or any other statement. */
	step(scanner: Scanner): void {
		if (scanner.skipBlank()) return;
		if (this.#insert) this.#row(scanner, this.#insert);
		else if (!scanner.take(this.#delimiter)) this.#statement(scanner);
	}

	#statement(scanner: Scanner): void {
		if (scanner.keyword("INSERT", "REPLACE")) {
			this.#startInsert(scanner);
		} else if (scanner.keyword("CREATE")) {
			if (scanner.keyword("TABLE")) this.#define(scanner);
			else this.#finish(scanner);
		} else if (scanner.keyword("USE")) {
			const database = scanner.name();
			this.#finish(scanner);
			this.#database = database;
		} else if (scanner.keyword("DELIMITER")) {
			this.#delimiter = scanner.line().slice(0, 15) || ";";
		} else if (scanner.keyword(...HARMLESS)) {
			this.#finish(scanner);
		} else {
			throw unexpected(scanner, "a statement that mysqldump writes");
		}
	}

	#finish(scanner: Scanner): void {
		while (!scanner.take(this.#delimiter)) scanner.skipToken();
	}

	#tableName(scanner: Scanner): Omit<Insert, "columns"> {
		const first = scanner.name();
		if (first === "") throw unexpected(scanner, "the name of a table");
		return scanner.take(".") ? { database: first, table: scanner.name() } : { database: this.#database, table: first };
	}

	#define(scanner: Scanner): void {
		while (scanner.keyword("IF", "NOT", "EXISTS"));
		const { database, table } = this.#tableName(scanner);
		const columns: string[] = [];
		if (!scanner.take("(")) throw unexpected(scanner, "the table's columns");
		do {
			if (!scanner.keyword(...NOT_COLUMNS)) columns.push(scanner.name());
			scanner.skipItem();
		} while (scanner.take(","));
		this.#finish(scanner);
		this.#definitions.set(`${database}.${table}`, columns);
	}

	#startInsert(scanner: Scanner): void {
		while (scanner.keyword("LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED", "IGNORE", "INTO"));
		const { database, table } = this.#tableName(scanner);
		const columns =
			scanner.peek() === "(" ? list(scanner, () => scanner.name()) : this.#definitions.get(`${database}.${table}`);
		if (!scanner.keyword("VALUES", "VALUE")) throw unexpected(scanner, "VALUES");
		this.#insert = { table, take: this.rowsFor({ database, table, columns }) };
	}

	#row(scanner: Scanner, { table, take }: { table: string; take: ReturnType<RowsFor> }): void {
		const values = list(scanner, take ? () => value(scanner) : () => scanner.skipItem() ?? null);
		const isLast = !scanner.take(",");
		if (isLast && !scanner.take(this.#delimiter)) throw unexpected(scanner, "a comma or a semicolon");
		if (take) take(values);
		else this.passedOver.set(table, (this.passedOver.get(table) ?? 0) + 1);
		if (isLast) this.#insert = undefined;
	}
}

function list<Item>(scanner: Scanner, item: () => Item): Item[] {
	if (!scanner.take("(")) throw unexpected(scanner, "an opening bracket");
	const items = [item()];
	while (scanner.take(",")) items.push(item());
	if (!scanner.take(")")) throw unexpected(scanner, "a comma or a closing bracket");
	return items;
}

const CONSTANTS = new Map([
	["NULL", null],
	["TRUE", "1"],
	["FALSE", "0"],
]);

const fromHex = (digits: string): string =>
	Buffer.from(digits.length % 2 ? `0${digits}` : digits, "hex").toString("latin1");

function value(scanner: Scanner): Value {
	if (scanner.isQuoteNext()) return scanner.quoted();
	const start = scanner.at;
	let word = (scanner.take("-") ? "-" : "") + scanner.word();
	if (/^-?\d+$/.test(word)) return scanner.take(".") ? `${word}.${scanner.word()}` : word;
	const constant = CONSTANTS.get(word.toUpperCase());
	if (constant !== undefined) return constant;

	// A character set's name may come first, as in _binary 'text'.
	if (word.startsWith("_")) word = scanner.word();
	if (/^0x[\da-f]*$/i.test(word)) return fromHex(word.slice(2));
	if (/^[bnx]?$/i.test(word) && scanner.isQuoteNext()) {
		const text = scanner.quoted();
		if (/^n?$/i.test(word)) return text;
		if (/x/i.test(word) && /^[\da-f]*$/i.test(text)) return fromHex(text);
		if (/b/i.test(word) && /^[01]+$/.test(text)) return String(Number.parseInt(text, 2));
	}
	scanner.at = start;
	throw unexpected(scanner, "a value");
}

function unexpected(scanner: Scanner, expected: string): DumpFault {
	scanner.peek();
	const found = scanner.bytes.toString("latin1", scanner.at, scanner.at + 31).replace(/[^ -~\s]/g, "?");
	return new DumpFault(`“${excerpt(found, 30).trim()}” stands where there should be ${expected}.`);
}
