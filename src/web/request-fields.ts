import { groupBy } from "../collections.js";
import { CarrelError } from "../errors/carrel-error.js";
import { MOST_FILE_BYTES } from "../importers/limits.js";
import { inUnits } from "../sizes.js";

const MOST_FORM_BYTES = 64 * 1024;
/** A signed answer from another site can list hundreds of groups. */
const MOST_ANSWER_BYTES = 512 * 1024;

/** What was sent, by field. A field that was sent more than once is a list, and a file is its bytes. */
export type Fields = Record<string, string | string[] | Uint8Array>;

type Entry = [name: string, value: string | Uint8Array];

/** Reads a GET's query, or a POST's form. */
export async function readFields(request: Request, url: URL, takesUpload: boolean, isAnswer = false): Promise<Fields> {
	if (request.method !== "POST" && url.search === "") return {};
	const entries =
		request.method === "POST"
			? await readForm(request, takesUpload, isAnswer ? MOST_ANSWER_BYTES : MOST_FORM_BYTES)
			: [...url.searchParams];
	const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === "string");
	if (texts.some((entry) => entry.join("").includes("\0"))) {
		throw new CarrelError("malformed-request", "It holds a null character, which is never part of text.");
	}
	const groups = groupBy(
		texts,
		([name]) => name,
		([, value]) => value,
	);
	const repeated = [...groups].filter(([, values]) => values.length > 1);
	return Object.fromEntries<Fields[string]>([...entries, ...repeated]);
}

/** The fields that are not files. */
export function textOf(fields: Fields): Record<string, string | string[]> {
	const isText = (entry: [string, unknown]): entry is [string, string | string[]] => !(entry[1] instanceof Uint8Array);
	return Object.fromEntries(Object.entries(fields).filter(isText));
}

/** The fields that are files. */
export function filesOf(fields: Fields): Record<string, Uint8Array> {
	const isFile = (entry: [string, unknown]): entry is [string, Uint8Array] => entry[1] instanceof Uint8Array;
	return Object.fromEntries(Object.entries(fields).filter(isFile));
}

async function readForm(request: Request, takesUpload: boolean, most: number): Promise<Entry[]> {
	const body = takesUpload
		? await readBody(request, MOST_FILE_BYTES + MOST_FORM_BYTES, `A file can be up to ${inUnits(MOST_FILE_BYTES)}.`)
		: await readBody(request, most, `A form can hold up to ${inUnits(most)}.`);
	if (body.length === 0) return [];
	const type = request.headers.get("content-type") ?? "";
	try {
		if (/^application\/x-www-form-urlencoded\b/i.test(type)) {
			const text = new TextDecoder("utf-8", { fatal: true }).decode(body);
			// URLSearchParams would quietly turn a broken escape into a replacement character.
			decodeURIComponent(text);
			return [...new URLSearchParams(text)];
		}
		const parts = [...(await new Response(body, { headers: { "content-type": type } }).formData())];
		const read = async (part: string | File): Promise<Entry[1]> =>
			typeof part === "string" ? part : new Uint8Array(await part.arrayBuffer());
		return await Promise.all(parts.map(async ([name, part]): Promise<Entry> => [name, await read(part)]));
	} catch {
		throw new CarrelError("malformed-request", "It is not a form with text in UTF-8.");
	}
}

/** A request's body, of at most `most` bytes. `limit` is what someone who sends more is told. */
export async function readBody(request: Request, most: number, limit: string): Promise<Buffer<ArrayBuffer>> {
	const length = request.headers.get("content-length");
	if (Number(length) > most) throw new CarrelError("too-large", limit);

	const chunks: Uint8Array[] = [];
	let size = 0;
	try {
		// Node reads no more than a stated length. Cancelling a stream would close the socket before the refusal is sent.
		const parts =
			length === null ? request.body?.values({ preventCancel: true }) : [Buffer.from(await request.arrayBuffer())];
		for await (const chunk of parts ?? []) {
			size += chunk.length;
			if (size > most) break;
			chunks.push(chunk);
		}
	} catch (cause) {
		throw new CarrelError("malformed-request", "It was cut off.", { cause });
	}
	if (size > most) throw new CarrelError("too-large", limit);
	return Buffer.concat(chunks);
}
