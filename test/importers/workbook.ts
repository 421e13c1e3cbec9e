import { crc32, deflateRawSync } from "node:zlib";

/** Packs files into a zip. `declaredSize` makes it lie about what each unpacks to. */
export function zip(files: Record<string, string | Buffer>, declaredSize?: number) {
	const bodies: Buffer[] = [];
	const directory: Buffer[] = [];
	for (const [path, content] of Object.entries(files)) {
		const [name, data] = [Buffer.from(path), Buffer.from(content)];
		const packed = deflateRawSync(data);
		const sizes = longs(crc32(data), packed.length, declaredSize ?? data.length);
		const shared = [shorts(20, 0, 8, 0, 33), sizes, shorts(name.length, 0)];
		const offset = Buffer.concat(bodies).length;
		directory.push(longs(0x02014b50), shorts(20), ...shared, shorts(0, 0, 0), longs(0, offset), name);
		bodies.push(longs(0x04034b50), ...shared, name, packed);
	}
	const [body, index, count] = [Buffer.concat(bodies), Buffer.concat(directory), Object.keys(files).length];
	const end = [longs(0x06054b50), shorts(0, 0, count, count), longs(index.length, body.length), shorts(0)];
	return Buffer.concat([body, index, ...end]);
}

const shorts = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** The parts of a workbook. A cell is text, or its own XML. A sheet whose name starts with a dot is hidden. */
export function workbookParts(sheets: Record<string, string[][]>, more: Record<string, string> = {}) {
	const names = Object.keys(sheets);
	const tabs = names.map(
		(name, at) => `<sheet name="${name}" r:id="s${at}"${name[0] === "." ? ' state="hidden"' : ""}/>`,
	);
	const links = names.map((_, at) => `<Relationship Id="s${at}" Target="worksheets/${at}.xml"/>`);
	const cell = (text: string) => (text.startsWith("<c") ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`);
	const data = Object.values(sheets).map((rows, at) => [
		`xl/worksheets/${at}.xml`,
		`<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`,
	]);
	return {
		"xl/workbook.xml": `<workbook><sheets>${tabs.join("")}</sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
		...Object.fromEntries(data),
		...more,
	} as Record<string, string>;
}

export const workbook = (...args: Parameters<typeof workbookParts>) => zip(workbookParts(...args));
