import { keysOf } from "../headings.js";
import { excerpt, tooManyRows, unreadableAt } from "../refusals.js";
import { MOST_ROWS_READ, type Skipped } from "../rows.js";
import { type Line, withoutTitle } from "../tables.js";
import { type ComputerRow, computerNamed } from "./computer.js";

const titles = keysOf("Names, Computers, Machines, Hosts, Hostnames, Devices, PCs, Workstations, Ordinateurs");

/** Reads a list of names with no header: one on each line, or all on one. */
export function readComputerList(all: Line[]): (ComputerRow | Skipped)[] {
	const lines = withoutTitle(all, titles);
	return lines.flatMap(({ line, text }) => {
		const cells = text.split(/[,;\t|]/).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
		const names = cells.filter((name) => name !== "");
		if (names.length > MOST_ROWS_READ) throw tooManyRows();
		const isColumns = names.length > 1 && (lines.length > 1 || names.some((name) => /^[\d.]+$|\s/.test(name)));
		if (isColumns || /\s\d{1,3}(?:\.\d{1,3}){3}\b|^\d{1,3}(?:\.\d{1,3}){3}\s/.test(text)) {
			throw unreadableAt(
				line,
				`"${excerpt(text)}" has several columns, but no header says which is the name. ` +
					'Add a first line such as "name,cores,memory_mb", or put one name on each line.',
			);
		}
		return names.map((name) => computerNamed({ line, cells: [name] }, name));
	});
}
