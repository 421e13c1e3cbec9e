import { walkXml } from "./xml.js";

/** Gathers the runs of a string, without the reading aids that Japanese Excel stores among them. */
export class RichText {
	#text = "";
	#beforeAid = "";

	open(tag: string): void {
		if (tag === "rPh") this.#beforeAid = this.#text;
	}

	close(tag: string, text: string): void {
		if (tag === "t") this.#text += text;
		if (tag === "rPh") this.#text = this.#beforeAid;
	}

	/** Gives what was gathered, and starts afresh. */
	take(): string {
		const text = this.#text;
		this.#text = "";
		return text.replace(/_x([\dA-F]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
	}
}

/** Reads a workbook's table of strings. */
export function sharedStrings(part: Buffer | undefined): string[] {
	const strings: string[] = [];
	const rich = new RichText();
	walkXml(part, {
		open: (tag) => rich.open(tag),
		close: (tag, text) => (tag === "si" ? strings.push(rich.take()) : rich.close(tag, text)),
	});
	return strings;
}

/** Reads the number format of each cell style. Of the built-in formats, only the dates matter. */
export function numberFormats(part: Buffer | undefined): string[] {
	const codes = new Map(["14", "15", "16", "17", "22"].map((id) => [id, "yyyy-mm-dd"]));
	const formats: string[] = [];
	let section = "";
	walkXml(part, {
		open(tag, { numFmtId = "", formatCode = "" }) {
			if (tag === "numFmts" || tag === "cellXfs") section = tag;
			if (section === "numFmts" && tag === "numFmt") codes.set(numFmtId, formatCode.slice(0, 255));
			if (section === "cellXfs" && tag === "xf") formats.push(codes.get(numFmtId) ?? "");
		},
		close(tag) {
			if (tag === section) section = "";
		},
	});
	return formats;
}

/** A stored number with what its format adds to its meaning: leading zeros, a unit, or that it is a date. */
export function shownNumber(stored: string, format: string): string {
	const number = Number(stored);
	if (stored.trim() === "" || !Number.isFinite(number)) return stored;
	// Excel keeps 15 digits, so a longer ID has lost its end.
	if (Math.abs(number) >= 1e15) return number.toExponential(5);
	const digits = String(Number(number.toPrecision(15)));
	if (format === "") return digits;
	if (/^0+$/.test(format) && /^\d+$/.test(digits)) return digits.padStart(format.length, "0");
	if (/yy|mmm|d[-/.]m|m[-/.]d/i.test(format.replace(/"[^"]*"|\\/g, ""))) {
		// The slashes keep a value that Excel turned into a date from passing for a login or a size.
		const date = new Date(Date.UTC(1899, 11, 30 + number));
		return `${date.getUTCFullYear()}/${date.getUTCMonth() + 1}/${date.getUTCDate()}`;
	}
	const unit = /^[#0,.]+[\\ ]*" ?([a-z/]+)"$/i.exec(format)?.[1];
	return unit ? `${digits} ${unit}` : digits;
}
