import { columnOf, keyOf } from "../headings.js";
import type { RowReader } from "../records.js";
import { excerpt, unreadableAt } from "../refusals.js";
import { isPlaceholder, skip } from "../rows.js";
import type { Table } from "../tables.js";
import { type ComputerRow, computerNamed } from "./computer.js";
import { amountHeadings, textHeadings } from "./headings.js";
import { amountOf, quantities } from "./quantities.js";

type TextField = keyof typeof textHeadings;

/** Makes the reader for the rows under the header of a list of computers. Throws if no column names them. */
export function computerReader({ header, rows }: Table): RowReader<ComputerRow> {
	const keys = header.cells.map(keyOf);
	const find = (wanted: string[]): number => columnOf(wanted, keys, header, rows);
	const columns = new Map(Object.entries(textHeadings).map(([field, wanted]) => [field, find(wanted)]));
	const nameField = (["name", "hostname", "host"] as const).find((field) => columns.get(field) !== -1);
	if (!nameField) throw unreadableAt(header.line, 'no column holds the names. Head the right column "Name".');
	const amounts = (Object.keys(quantities) as (keyof typeof quantities)[]).map((field) => {
		const at = find(keys.filter((key) => amountHeadings[field].has(key)));
		return { field, at, heading: header.cells[at] ?? "", headingUnit: amountHeadings[field].get(keys[at] ?? "") ?? "" };
	});
	return (row) => {
		const cellOf = (field: TextField): string => row.cells[columns.get(field) ?? -1] ?? "";
		const computer = computerNamed(row, cellOf(nameField));
		if ("reason" in computer) return computer;
		if (/^(?:totals?|sum|summe|gesamt):?$/i.test(computer.name)) return skip(row, "This looks like a row of totals");
		for (const { field, at, heading, headingUnit } of amounts) {
			const cell = row.cells[at] ?? "";
			if (cell === "" || isPlaceholder(cell)) continue;
			computer[field] = amountOf({ line: row.line, cell, heading, headingUnit }, quantities[field]);
			if (computer[field] !== undefined) continue;
			return skip(row, `"${excerpt(cell)}" under "${heading}" is not an amount like "${quantities[field].example}"`);
		}
		return { ...computer, ...detailsOf((field) => (field === nameField ? "" : cellOf(field))) };
	};
}

function detailsOf(cellOf: (field: TextField) => string): Partial<ComputerRow> {
	const labelled = (label: string, value: string): string =>
		value && !isPlaceholder(value) ? `${label}: ${value}` : "";
	const notes = [cellOf("notes"), labelled("Hostname", cellOf("hostname")), labelled("IP address", cellOf("address"))];
	const groups = cellOf("groups")
		.split(/[;\r\n]/)
		.map((group) => group.trim());
	const details = {
		host: cellOf("host"),
		schedule: cellOf("schedule"),
		groups: [...new Set(groups.filter(Boolean))],
		platform: cellOf("platform"),
		connectionNotes: notes.filter(Boolean).join("\n"),
	};
	return Object.fromEntries(Object.entries(details).filter(([, value]) => value.length > 0));
}
