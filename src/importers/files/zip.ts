import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { CarrelError } from "../../errors/carrel-error.js";
import { MOST_UNPACKED_BYTES } from "../limits.js";
import { tooManyBytes } from "../refusals.js";

const MOST_PARTS = 2000;

/** Unpacks a zip in memory, by lower-cased path. The limit holds for what comes out, whatever the zip declares. */
export async function unzip(bytes: Buffer): Promise<Map<string, Buffer>> {
	const zip = await yauzl.fromBufferPromise(bytes, { lazyEntries: true, validateEntrySizes: false });
	if (zip.entryCount > MOST_PARTS) {
		throw new CarrelError("too-large", `The file has more than ${MOST_PARTS} parts. Save the sheet as CSV.`);
	}
	const parts = new Map<string, Buffer>();
	let [packed, unpacked] = [0, 0];
	for await (const entry of zip.eachEntry()) {
		packed += entry.compressedSize;
		if (packed > bytes.length) throw new Error("Parts overlap");
		if (unpacked + entry.uncompressedSize > MOST_UNPACKED_BYTES) throw tooLarge();
		const chunks: Buffer[] = [];
		await new Promise((resolve, reject) => {
			zip.openReadStream(entry, (error, stream) => {
				if (error) return reject(error);
				stream.on("error", reject).on("end", resolve);
				stream.on("data", (chunk: Buffer) => {
					unpacked += chunk.length;
					if (unpacked <= MOST_UNPACKED_BYTES) return void chunks.push(chunk);
					reject(tooLarge());
					stream.destroy();
				});
			});
		});
		const part = Buffer.concat(chunks);
		if (crc32(part) !== entry.crc32) throw new Error(`Wrong checksum of ${entry.fileName}`);
		parts.set(entry.fileName.toLowerCase(), part);
	}
	return parts;
}

function tooLarge(): CarrelError {
	return tooManyBytes("The spreadsheet unpacks to", MOST_UNPACKED_BYTES);
}
