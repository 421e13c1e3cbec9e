import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { CarrelError } from "../../errors/carrel-error.js";
import { cutOff } from "./dump.js";

const MARK_BYTES = 4;

/** How files begin that hold a dump in a form that is not read, in hex. */
const OTHER_FORMS: [mark: RegExp, causeAndCure: string][] = [
	[/^(504b0304|425a68|fd377a58|28b52ffd)/, "is packed with something other than gzip. Unpack it first."],
	[/^(fffe|feff)/, "is UTF-16, as PowerShell's > makes it. Dump again with mysqldump's --result-file."],
];

/** Gives a dump's SQL. Whether it is gzipped is told by its first bytes. */
export async function* unpack(file: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
	const chunks = withWholeMark(file);
	const { value: first = Buffer.alloc(0) } = await chunks.next();
	const mark = first.toString("hex", 0, MARK_BYTES);
	async function* whole(): AsyncGenerator<Buffer> {
		yield mark.startsWith("efbbbf") ? first.subarray(3) : first;
		yield* chunks;
	}

	try {
		const other = OTHER_FORMS.find(([pattern]) => pattern.test(mark));
		if (other) throw new CarrelError("unreadable-file", `The file ${other[1]}`);
		// An error on either side ends the iteration, so the callback has nothing left to do.
		yield* mark.startsWith("1f8b") ? pipeline(Readable.from(whole()), createGunzip(), () => {}) : whole();
	} catch (error) {
		const { code = "", message } = error as NodeJS.ErrnoException;
		if (code === "Z_BUF_ERROR") throw cutOff("its gzip data ends too early");
		if (code.startsWith("Z_")) throw new CarrelError("unreadable-file", `The gzip data is damaged: ${message}.`);
		throw error;
	} finally {
		await chunks.return();
	}
}

/** A pipe may deliver fewer bytes at first than a mark has. */
async function* withWholeMark(file: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
	let start: Buffer | undefined = Buffer.alloc(0);
	for await (const chunk of file) {
		const bytes: Buffer = start ? Buffer.concat([start, chunk]) : chunk;
		start = start && bytes.length < MARK_BYTES ? bytes : undefined;
		if (!start) yield bytes;
	}
	if (start) yield start;
}
