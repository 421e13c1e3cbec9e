import { Readable } from "node:stream";
import type { Download } from "./handlers.js";
import { fullLoad } from "./responses.js";
import type { Visit } from "./visit.js";

/** Answers with a file that the browser saves, and never shows. */
export async function sendDownload(visit: Visit, download: Download): Promise<Response> {
	const { http, url } = visit;
	const { filename, type, body, size } = "rows" in download ? await asCsv(download) : download;
	const isUnread = visit.isInPlace || http.req.method === "HEAD";
	if (isUnread && body instanceof Readable) body.destroy();
	if (visit.isInPlace) return fullLoad(visit, url.pathname + url.search);

	visit.headers["Content-Type"] = type;
	visit.headers["Content-Disposition"] = attachment(filename);
	if (size !== undefined) visit.headers["Content-Length"] = String(size);
	if (isUnread) return visit.respond(null);
	return visit.respond(body instanceof Readable ? (Readable.toWeb(body) as ReadableStream) : body);
}

async function asCsv({
	filename,
	rows,
}: Extract<Download, { rows: unknown }>): Promise<Exclude<Download, { rows: unknown }>> {
	const { spreadsheetCsv } = await import("../importers/csv-writer.js");
	return { filename: `${filename}.csv`, type: "text/csv; charset=utf-8", body: await spreadsheetCsv(rows) };
}

/** As RFC 6266 has it: a plain name for any client, and the true one, escaped, if that differs. */
function attachment(filename: string): string {
	const plain = filename.normalize("NFKD").replace(/[^\w .-]/g, "");
	if (plain === filename) return `attachment; filename="${plain}"`;
	const escaped = [...Buffer.from(filename)].map((byte) => `%${byte.toString(16).padStart(2, "0")}`).join("");
	return `attachment; filename="${plain}"; filename*=UTF-8''${escaped}`;
}
