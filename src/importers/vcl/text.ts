import { isUtf8 } from "node:buffer";

/** What MySQL's latin1 has for the bytes 0x80 to 0x9f: Windows-1252, with its five gaps left as they are. */
const HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const fromLatin1 = (bytes: string): string =>
	bytes.replace(/[\x80-\x9f]/g, (byte) => HIGH.charAt(byte.charCodeAt(0) - 0x80));

/** The text that some bytes, one in each character, spell in UTF-8. */
function fromUtf8(bytes: string): string | undefined {
	const buffer = Buffer.from(bytes, "latin1");
	return !/[^\0-\xff]/.test(bytes) && isUtf8(buffer) ? buffer.toString() : undefined;
}

/**
 * Decodes a value's bytes. VCL's pages put UTF-8 into latin1 tables, which a dump then encodes once more, and its
 * daemon may have stored true latin1 beside that. So each value is judged alone.
 */
export function decodeValue(bytes: string): string {
	if (!/[\x80-\xff]/.test(bytes)) return bytes;
	const text = fromUtf8(bytes);
	if (text === undefined) return fromLatin1(bytes);
	const stored = text.replace(/[^\0-\xff]/g, (sign) =>
		HIGH.includes(sign) ? String.fromCharCode(0x80 + HIGH.indexOf(sign)) : sign,
	);
	return fromUtf8(stored) ?? text;
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: " " }));

/** Turns text that VCL stored for its pages, escaped and with `<br>`, into plain text. */
export function plainText(html: string): string {
	return html
		.replace(/<br ?\/?>(\r?\n)?|\r\n?/gi, "\n")
		.replace(/&(?:#(\d{1,6})|#x([\da-f]{1,5})|([a-z]{2,4}));/gi, (whole, decimal, hex, name) =>
			name ? (ENTITIES.get(name) ?? whole) : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
		)
		.trim();
}
