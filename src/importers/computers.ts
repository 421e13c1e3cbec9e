import type { ComputerRow } from "./inventory/computer.js";
import { computerHeaderScore } from "./inventory/headings.js";
import { readComputerList } from "./inventory/list.js";
import { computerReader } from "./inventory/table.js";
import { type RecordKind, readRecords } from "./records.js";
import type { Skipped } from "./rows.js";

export type { ComputerRow };

const detailsOf = (computer: ComputerRow): string => JSON.stringify({ ...computer, line: 0, name: "" });

const computers: RecordKind<ComputerRow> = {
	plural: "computers",
	headerScore: computerHeaderScore,
	rowReader: computerReader,
	readList: readComputerList,
	identity: (computer) => computer.name.toLowerCase(),
	contradicts: (repeat, first) => detailsOf(repeat) !== detailsOf(first),
};

/** Reads a list of computers, in its order and each once. Throws `unreadable-file` or `too-large`, and nothing else. */
export async function readComputers(bytes: Uint8Array): Promise<{ computers: ComputerRow[]; skipped: Skipped[] }> {
	const { records, skipped } = await readRecords(bytes, computers);
	return { computers: records, skipped };
}
