import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { MOST_FILE_BYTES, MOST_ROWS, MOST_UNPACKED_BYTES } from "../../src/importers/limits.js";
import { computers, people, refusal, roster } from "./reading.js";
import { workbook, workbookParts, zip } from "./workbook.js";

describe("encodings", () => {
	test.each([
		["utf-8", false],
		["utf-8", true],
		["utf-16le", true],
		["utf-16be", true],
		["utf-16le", false],
		["utf-32le", true],
		["cp1252", false],
	])("%s is read (with a mark: %s)", async (encoding, addBOM) => {
		const file = iconv.encode("Login;Name\r\na;Šárka D’Exœmple\r\n", encoding, { addBOM });
		expect(await people(file)).toEqual(["a|Šárka|D’Exœmple|"]);
	});

	test.each([
		["macintosh", "Renée Müster"],
		["cp850", "Renée Müster"],
		["cp1250", "Łucja Przykład"],
		["cp1251", "Иван Пример"],
		["cp1254", "Çağla Örnek"],
		["cp932", "見本 タロウ"],
	])("%s is refused and not garbled", async (encoding, name) => {
		const file = iconv.encode(`Login,Name\na,${name}`, encoding);
		expect(await refusal(roster(file))).toMatch(/^unreadable-file: Line 2: .* encoding/);
	});

	test("a mix of UTF-8 and cp1252 is refused", async () => {
		const file = Buffer.concat([Buffer.from("Login,Name\na,Zoë\n"), Buffer.from("b,Zoë", "latin1")]);
		expect(await refusal(roster(file))).toMatch(/Line 2: .* other parts of the file are not/);
	});
});

test.each([
	["an old Excel", Buffer.from("d0cf11e0a1b11ae1", "hex")],
	["a PDF", "%PDF-1.7"],
	["a web page", "<html><table></table></html>"],
	["JSON", '[{"login": "a"}]'],
	["an OpenDocument", zip({ "content.xml": "" })],
	["a Word", zip({ "word/document.xml": "" })],
	["a zip", zip({ "list.csv": "a" })],
])("%s file is refused by name", async (format, file) => {
	expect(await refusal(roster(file))).toContain(`unreadable-file: This file is ${format}`);
});

test("a OneRoster zip gives the people of its users.csv", async () => {
	expect(await people(zip({ "manifest.csv": "", "users.csv": "sourcedId,username\nu1,a" }))).toEqual(["a|||"]);
});

describe("workbooks", () => {
	const styles = (format: string) => ({
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
	});

	test("the first visible sheet with a header is read, and another is reported only for new people", async () => {
		const list = (login: string) => [["Login"], [login]];
		const sheets = {
			".Old": list("x"),
			Cover: [["ID", "CS 101"]],
			Roster: list("a"),
			Groups: list("a"),
			Late: list("b"),
		};
		expect(await roster(workbook(sheets))).toMatchObject({
			people: [{ login: "a" }],
			skipped: [{ text: 'Sheet "Late"' }],
		});
	});

	test("a number keeps the leading zeros of its format, and a date is no login", async () => {
		const cells = ["<c><v>4.1003E4</v></c>", '<c s="1"><v>42</v></c>', '<c s="2"><v>46000</v></c>'];
		expect(await roster(workbook({ A: [["Login"], ...cells.map((cell) => [cell])] }, styles("00000")))).toMatchObject({
			people: [{ login: "41003" }, { login: "00042" }],
			skipped: [{ line: 4 }],
		});
	});

	test("a unit in a number's format counts", async () => {
		const file = workbook(
			{
				A: [
					["Name", "RAM"],
					["pc-1", '<c s="1"><v>8</v></c>'],
				],
			},
			styles('0 "GB"'),
		);
		expect((await computers(file)).computers[0]?.memoryMb).toBe(8192);
	});

	test("formatted runs are joined, without their reading aids, in the column that the cell names", async () => {
		const strings = "<sst><si><r><t>見本</t></r><r><t>家</t></r><rPh><t>ミホン</t></rPh></si></sst>";
		const rows = [
			["Login", "First name", "Last name"],
			["a", '<c r="C2" t="s"><v>0</v></c>'],
		];
		expect(await people(workbook({ A: rows }, { "xl/sharedStrings.xml": strings }))).toEqual(["a||見本家|"]);
	});

	test("a sheet with no header is a list", async () => {
		expect(await people(workbook({ A: [["a"], ["b"]] }))).toEqual(["a|||", "b|||"]);
	});

	test("a download that broke off is refused", async () => {
		expect(await refusal(roster(workbook({ A: [["a"]] }).subarray(0, -30)))).toMatch(/damaged/);
	});
});

describe("limits", () => {
	const logins = (count: number) => Array.from({ length: count }, (_, at) => `user${at}`).join("\n");

	test("a file above the size is refused", async () => {
		expect(await refusal(roster(Buffer.alloc(MOST_FILE_BYTES + 1)))).toMatch(/^too-large: .* 5 MB/);
	});

	test.each(["", "Login\n"])("the most rows are read, and one more is refused (header: %j)", async (header) => {
		expect((await roster(header + logins(MOST_ROWS))).people).toHaveLength(MOST_ROWS);
		expect(await refusal(roster(header + logins(MOST_ROWS + 1)))).toMatch(/^too-large/);
	});

	test("a million empty rows at the end do not count", async () => {
		expect(await people(`Login;Name\na;${"\n;".repeat(1_000_000)}`)).toEqual(["a|||"]);
	});

	test.each([undefined, 10])("a workbook is refused by what it unpacks to (declared: %s)", async (declared) => {
		const file = zip({ ...workbookParts({ A: [["a"]] }), filler: Buffer.alloc(MOST_UNPACKED_BYTES) }, declared);
		expect(await refusal(roster(file))).toMatch(/^too-large: The spreadsheet unpacks/);
	});

	test("a small workbook that stands for a huge table is refused", async () => {
		const rows = Array.from({ length: 1000 }, () => ['<c r="XFD1"><v>1</v></c>']);
		expect(await refusal(roster(workbook({ A: rows })))).toMatch(/^too-large/);
	});
});
