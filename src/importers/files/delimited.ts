import { CsvError, parse } from "csv-parse/sync";
import { CarrelError } from "../../errors/carrel-error.js";
import { tooManyRows, unreadableAt } from "../refusals.js";
import { cleanCell, HEADER_WITHIN, MOST_ROWS_READ, type Row } from "../rows.js";
import { LINE_BREAK } from "./text.js";

/** A list may have all its entries on one line. */
const MOST_CELLS = 2 * MOST_ROWS_READ;

interface Parsed {
	rows: Row[];
	/** Where the row starts at which parsing gave up. */
	failedAt?: number;
}

/** Splits text into rows and cells. Throws if its quotation marks leave in doubt where a row ends. */
export function delimitedRows(text: string, delimiter: string): Row[] {
	const strict = split(text, delimiter, { strayQuotes: false });
	if (strict.failedAt === undefined) return strict.rows;
	const lenient = split(text, delimiter, { strayQuotes: true });
	if (lenient.failedAt === undefined) return lenient.rows;
	throw unreadableAt(
		Math.max(strict.failedAt, lenient.failedAt),
		'a quotation mark (") is not closed where its cell ends. Close it or remove it.',
	);
}

/** The first rows, as far as they can be read with a delimiter that may be the wrong one. */
export function firstRows(text: string, delimiter: string): Row[] {
	const start = text.slice(0, 200_000);
	const read = (strayQuotes: boolean): Row[] => split(start, delimiter, { strayQuotes, to: 4 * HEADER_WITHIN }).rows;
	const [strict, lenient] = [read(false), read(true)];
	return lenient.length > strict.length ? lenient : strict;
}

function split(text: string, delimiter: string, options: { strayQuotes: boolean; to?: number }): Parsed {
	const rows: Row[] = [];
	// The parser's own count takes a CRLF inside a cell for two lines.
	let line = 1;
	const take = (record: string[]): null => {
		if (record.length > MOST_CELLS) throw new CarrelError("too-large", `Line ${line} has too many values. Split it.`);
		const breaks = record.reduce((sum, cell) => sum + (/[\r\n]/.test(cell) ? cell.split(LINE_BREAK).length - 1 : 0), 0);
		// A stray quote can pair with one further down, and swallow the rows between them.
		if (options.strayQuotes && breaks > 0 && record.some((cell) => cell.includes('"') && LINE_BREAK.test(cell))) {
			throw new CsvError("CSV_QUOTE_NOT_CLOSED", "Unpaired quote");
		}
		const cells = record.map(cleanCell);
		if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
		line += breaks + 1;
		if (rows.length > MOST_ROWS_READ || line - rows.length > 2 * MOST_ROWS_READ) throw tooManyRows();
		return null;
	};
	try {
		parse(text, {
			delimiter,
			record_delimiter: ["\r\n", "\n", "\r"],
			relax_column_count: true,
			relax_quotes: options.strayQuotes,
			ltrim: true,
			rtrim: !options.strayQuotes,
			to: options.to,
			on_record: take,
		});
		return { rows };
	} catch (error) {
		if (error instanceof CsvError) return { rows, failedAt: line };
		throw error;
	}
}
