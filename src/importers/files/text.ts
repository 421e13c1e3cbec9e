import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { excerpt, unreadableAt } from "../refusals.js";

/** Any system's end of a line. */
export const LINE_BREAK: RegExp = /\r\n?|\n/;

const SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8", or as an Excel workbook.';

const marks: [hex: string, encoding: string][] = [
	["efbbbf", "utf-8"],
	["fffe0000", "utf-32le"],
	["0000feff", "utf-32be"],
	["fffe", "utf-16le"],
	["feff", "utf-16be"],
];

// Nearly any bytes decode as cp1252. These are what other code pages turn into, and what Western text does not have.
const otherCodePages = {
	any: /\ufffd/,
	macAndDos: /[a-z][ŠŒŽŸ]|[A-Za-z][‚„†‡ˆ‰‹›˜¡¢£¤¥§¨©«¬][a-z]/,
	polish: /[A-Za-z][¯±³¶¹¼½¾¿][a-z]|£[a-z]{2}/,
	turkish: /[Ççü][a-z]{0,9}[ðþý]|[ðþý][a-z]{0,9}[çü]/,
	japanese: /ƒ|[‹•–—‘’“”Ž][\u00a1-\u00bf][‹•–—‘’“”ŽŠŒ]/,
	notLatin: /[\u00a1-\u00ff]{5}/,
};
const otherCodePage = new RegExp(
	Object.values(otherCodePages)
		.map((sign) => sign.source)
		.join("|"),
);
const utf8ReadAsCp1252 = /Ã[\u00a1-\u00bf„–œŸ‰]/;

/** Decodes by the byte-order mark, else as UTF-8 if that is valid, else as cp1252. Throws rather than garble. */
export function decodeText(bytes: Buffer): string {
	const encoding = unicodeEncodingOf(bytes);
	// Node 20's own decoder takes cp1252 for Latin-1. DOS programs end a file with Ctrl-Z.
	const decoded = iconv.decode(bytes, encoding ?? "cp1252");
	const text = decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded;
	// biome-ignore lint/suspicious/noControlCharactersInRegex: they tell binary data from text
	refuse(text, /[\x00-\x08\x0e-\x1f]/, () => "there is a control character, which a list does not have. Remove it.");
	if (encoding) {
		refuse(text, /\ufffd|\p{Surrogate}/u, (near) => `a character in "${near}" is damaged. Type it again.`);
	} else {
		refuse(text, utf8ReadAsCp1252, (near) => `"${near}" is UTF-8, but other parts of the file are not.`);
		refuse(text, otherCodePage, (near) => `"${near}" is in an encoding other than UTF-8 or Windows-1252.`);
	}
	return text;
}

function unicodeEncodingOf(bytes: Buffer): string | undefined {
	const start = bytes.toString("hex", 0, 4);
	const marked = marks.find(([mark]) => start.startsWith(mark));
	if (marked) return marked[1];
	if (/^(?:(?!00)..00){2}$/.test(start)) return "utf-16le";
	if (/^(?:00(?!00)..){2}$/.test(start)) return "utf-16be";
	return isUtf8(bytes) ? "utf-8" : undefined;
}

function refuse(text: string, fault: RegExp, cause: (near: string) => string): void {
	const at = text.search(fault);
	if (at < 0) return;
	const lines = text.slice(0, at).split(LINE_BREAK);
	const near = `${lines.at(-1)?.slice(-15)}${text.slice(at, at + 15).split(LINE_BREAK)[0]}`;
	throw unreadableAt(lines.length, `${cause(excerpt(near))} ${SAVE_AS_UTF8}`);
}
