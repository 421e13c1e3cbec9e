import { CarrelError } from "../../errors/carrel-error.js";
import { MEGABYTE } from "../../sizes.js";
import { unreadableAt } from "../refusals.js";
import { OUT_OF_BYTES, Scanner } from "./scanner.js";
import { DumpFault, type RowsFor, Statements } from "./statements.js";

/** One row has to fit in memory. VCL's widest column holds a quarter of this. */
const MOST_ROW_BYTES = 64 * MEGABYTE;

/** The comments with which mysqldump begins and ends. Without the second, a dump that has the first was cut off. */
const OPENING = /^-- (MySQL|MariaDB) dump \d|@OLD_SQL_MODE=/;
const CLOSING = /^-- Dump completed|SQL_MODE=@OLD_SQL_MODE/;

/** The error for a dump whose end is missing. */
export function cutOff(where: string): CarrelError {
	return new CarrelError("unreadable-file", `The dump is cut off: ${where}. Copy it again, or make a new one.`);
}

/**
 * Reads the SQL that mysqldump writes, and holds no more of it than one row. Returns how many rows each table has
 * that `rowsFor` had no use for.
 */
export async function readDump(chunks: AsyncIterable<Buffer>, rowsFor: RowsFor): Promise<Map<string, number>> {
	const statements = new Statements(rowsFor);
	let [pending, size, retryAt, line, isOpen] = [[] as Buffer[], 0, 0, 1, false];
	const onComment = (start: string): void => {
		if (OPENING.test(start)) isOpen = true;
		if (CLOSING.test(start)) isOpen = false;
	};

	const advance = (isLast = false): void => {
		const scanner = new Scanner(Buffer.concat(pending), onComment);
		const { bytes } = scanner;
		let done = 0;
		try {
			for (; ; done = scanner.at) statements.step(scanner);
		} catch (thrown) {
			// What is wrong only once nothing more can follow is half a word.
			if (thrown instanceof DumpFault && !isLast) throw unreadableAt(line + linesIn(bytes, scanner.at), thrown.message);
			if (thrown !== OUT_OF_BYTES && !(thrown instanceof DumpFault)) throw thrown;
		}
		line += linesIn(bytes, done);
		[pending, size] = [[bytes.subarray(done)], bytes.length - done];
		if (size > MOST_ROW_BYTES) throw unreadableAt(line, "a row or a quoted text starts here, and does not end.");
		// A long row is tried again only once twice as much has come, or the time would grow with its square.
		retryAt = Math.min(2 * size, MOST_ROW_BYTES + 1);
	};

	for await (const chunk of chunks) {
		pending.push(chunk);
		size += chunk.length;
		if (size >= retryAt) advance();
	}
	advance();
	// The last line may be a comment with no line break.
	pending.push(Buffer.from("\n"));
	advance(true);
	if (statements.table) throw cutOff(`it ends among the rows of the table ${statements.table}`);
	if (size > 0) throw cutOff(`the statement that starts on line ${line} has no end`);
	if (isOpen) throw cutOff("it lacks the lines with which mysqldump finishes");
	return statements.passedOver;
}

function linesIn(bytes: Buffer, end: number): number {
	let count = 0;
	for (let at = bytes.indexOf(10); at >= 0 && at < end; at = bytes.indexOf(10, at + 1)) count++;
	return count;
}
