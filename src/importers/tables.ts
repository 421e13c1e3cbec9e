import type { Contents } from "./files/contents.js";
import { delimitedRows, firstRows } from "./files/delimited.js";
import { LINE_BREAK } from "./files/text.js";
import { keyOf } from "./headings.js";
import { tooManyRows } from "./refusals.js";
import { cleanCell, filled, HEADER_WITHIN, MOST_ROWS_READ, type Row } from "./rows.js";

/** A header with the rows above and below it. */
export interface Table {
	/** The name of its sheet, in a workbook. */
	sheet?: string;
	above: Row[];
	header: Row;
	rows: Row[];
}

/** A line of a file that has no header. */
export interface Line {
	line: number;
	text: string;
}

/** How much the keys of a row's cells look like a header. 0 is not at all, and below 1 it lacks a column that is needed. */
export type HeaderScore = (keys: string[]) => number;

const DELIMITERS = [",", ";", "\t", "|"];

/** Finds the table of a text, or of each sheet that has one. The delimiter is the one that gives the best header. */
export function tablesOf(contents: Contents, score: HeaderScore): Table[] {
	if ("sheets" in contents) {
		const tables = contents.sheets.flatMap(({ name, rows }) => {
			const table = tableIn(rows, score);
			return table ? [{ ...table, sheet: name }] : [];
		});
		const usable = tables.filter(({ header }) => score(header.cells.map(keyOf)) >= 1);
		return usable.length > 0 ? usable : tables;
	}
	const { text, declared } = prepared(contents.text);
	// A file that was saved again can keep a declaration that is no longer true.
	const delimiter = best([...new Set([declared ?? ",", ...DELIMITERS])], (candidate) => {
		const header = headerIn(firstRows(text, candidate), score);
		return header ? score(header.cells.map(keyOf)) + (header.cells.length > 1 ? 0.5 : 0) : 0;
	});
	if (delimiter === undefined) return [];
	const table = tableIn(delimitedRows(text, delimiter), score);
	return table ? [markOverflows(table)] : [];
}

/** The lines that are not blank of a text, or of the first sheet that has any. */
export function linesOf(contents: Contents): Line[] {
	if ("sheets" in contents) {
		const rows = contents.sheets.find((sheet) => sheet.rows.length > 0)?.rows ?? [];
		return rows.map((row) => ({ line: row.line, text: filled(row).join("\t") }));
	}
	const lines: Line[] = [];
	for (const [index, raw] of prepared(contents.text).text.split(LINE_BREAK).entries()) {
		if (!/[^\s,;"]/.test(raw)) continue;
		const text = cleanCell(/^\s*"((?:[^"]|""){0,1000})"\s*$/.exec(raw)?.[1]?.replaceAll('""', '"') ?? raw);
		if (text !== "" && lines.push({ line: index + 1, text }) > MOST_ROWS_READ) throw tooManyRows();
	}
	return lines;
}

/** Drops a list's comments, and a first line that is one of the `titles` or is set off as a title. */
export function withoutTitle(all: Line[], titles: string[]): Line[] {
	const lines = all.filter(({ text }) => !/^#(?:\s|#|$)/.test(text));
	const [first, second] = lines;
	if (!first || !second || first.text.includes("@")) return lines;
	const standsApart = second.line > first.line + 1 && /^[^\t,;]*[^\s,;] /.test(first.text);
	const isTitle = titles.includes(keyOf(first.text)) || first.text.endsWith(":") || standsApart;
	return isTitle ? lines.slice(1) : lines;
}

/** Blanks Markdown's fences and Excel's `sep=;`. Drops the empty rows that Excel leaves at the end by the million. */
function prepared(pasted: string): { text: string; declared?: string } {
	const text = pasted.startsWith("```") ? pasted.replace(/^```\w*$/gm, "") : pasted;
	const declaration = /^"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n]|$)/i.exec(text);
	let end = text.length;
	while (end > 0 && ",;\t \r\n".includes(text.charAt(end - 1))) end--;
	const lastBreak = text.slice(end).search(LINE_BREAK);
	const body = text.slice(declaration?.[0].length ?? 0, lastBreak < 0 ? undefined : end + lastBreak);
	return { text: body, declared: declaration?.[1] };
}

function headerIn(rows: Row[], score: HeaderScore): Row | undefined {
	return best(rows.slice(0, HEADER_WITHIN), (row) => {
		const points = score(row.cells.map(keyOf));
		// Further down a list, "sid" is a login and not a heading.
		return points < 1 && row !== rows[0] && filled(row).length === 1 ? 0 : points;
	});
}

function tableIn(rows: Row[], score: HeaderScore): Table | undefined {
	const header = headerIn(rows, score);
	if (!header) return undefined;
	const at = rows.indexOf(header);
	return { above: rows.slice(0, at), header, rows: rows.slice(at + 1) };
}

/** Some programs end every row with a delimiter, so an empty extra cell counts only where few rows have one. */
function markOverflows(table: Table): Table {
	const width = table.header.cells.length;
	const longer = table.rows.filter((row) => row.cells.length > width);
	const unusual = width > 1 && longer.length * 2 <= table.rows.length;
	for (const row of longer) row.overflows = unusual || row.cells.slice(width).some((cell) => cell !== "");
	return table;
}

/** The first item with the highest score above 0. */
function best<Item>(items: Item[], scoreOf: (item: Item) => number): Item | undefined {
	const scores = items.map(scoreOf);
	return items[scores.indexOf(Math.max(Number.MIN_VALUE, ...scores))];
}
