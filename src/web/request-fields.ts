import { groupBy } from "../collections.js";
import { CarrelError } from "../errors/carrel-error.js";

export const MOST_BODY_BYTES = 64 * 1024;

/** What was sent, by field. A field that was sent more than once is a list. */
export type Fields = Record<string, string | string[]>;

/** Reads a GET's query, or a POST's form. */
export async function readFields(request: Request, url: URL): Promise<Fields> {
	const entries = request.method === "POST" ? await readForm(request) : [...url.searchParams];
	if (entries.some((entry) => entry.join("").includes("\0"))) {
		throw new CarrelError("malformed-request", "It holds a null character, which is never part of text.");
	}
	const groups = groupBy(
		entries,
		([name]) => name,
		([, value]) => value,
	);
	return Object.fromEntries(
		[...groups].map(([name, values]) => [name, values.length > 1 ? values : (values[0] ?? "")]),
	);
}

async function readForm(request: Request): Promise<[string, string][]> {
	const body = await readBody(request);
	if (body.length === 0) return [];
	const type = request.headers.get("content-type") ?? "";
	try {
		if (/^application\/x-www-form-urlencoded\b/i.test(type)) {
			const text = new TextDecoder("utf-8", { fatal: true }).decode(body);
			// URLSearchParams would quietly turn a broken escape into a replacement character.
			decodeURIComponent(text);
			return [...new URLSearchParams(text)];
		}
		const entries = [...(await new Response(body, { headers: { "content-type": type } }).formData())];
		if (entries.every((entry): entry is [string, string] => typeof entry[1] === "string")) return entries;
	} catch {}
	throw new CarrelError("malformed-request", "It is not a form with text in UTF-8.");
}

async function readBody(request: Request): Promise<Buffer<ArrayBuffer>> {
	const tooLarge = (): CarrelError =>
		new CarrelError("too-large", `A form can hold up to ${MOST_BODY_BYTES / 1024} KB.`);
	if (Number(request.headers.get("content-length")) > MOST_BODY_BYTES) throw tooLarge();

	const chunks: Uint8Array[] = [];
	let size = 0;
	try {
		// Cancelling the stream would close the socket before the refusal is sent.
		for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
			size += chunk.length;
			if (size > MOST_BODY_BYTES) break;
			chunks.push(chunk);
		}
	} catch (cause) {
		throw new CarrelError("malformed-request", "It was cut off.", { cause });
	}
	if (size > MOST_BODY_BYTES) throw tooLarge();
	return Buffer.concat(chunks);
}
