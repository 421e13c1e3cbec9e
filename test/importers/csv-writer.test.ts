import fc from "fast-check";
import { expect, test } from "vitest";
import { plainCsv, spreadsheetCsv } from "../../src/importers/csv-writer.js";
import { computers, people } from "./reading.js";

test("plain CSV quotes only what needs it", () => {
	expect(plainCsv([["=a", "b,c", 'd"e', "f\ng", ""], ["h;i"]])).toBe('=a,"b,c","d""e","f\ng",\nh;i\n');
});

test("CSV for a spreadsheet has a mark and CRLF, and its numbers stay numbers", async () => {
	expect(await spreadsheetCsv([["é", -1, null, "a;b"], [0]])).toBe('\ufeffé,-1,,"a;b"\r\n0\r\n');
});

test.each(["=1+1", "+1", "-1", "@a", "\ta", "\ra"])("%j stays text in a spreadsheet", async (text) => {
	expect((await spreadsheetCsv([[text]])).replaceAll('"', "")).toBe(`\ufeff'${text}\r\n`);
});

test("exported people read back as they were", async () => {
	const file = await spreadsheetCsv([
		["login", "first_name", "last_name", "email"],
		["-007", "=Ann", "'t Sample", null],
	]);
	expect(await people(file)).toEqual(["-007|=Ann|'t Sample|"]);
});

test("exported computers read back as they were", async () => {
	const header = "name,host,schedule,groups,cores,memory_mb,speed_mhz,network_mbps,platform,connection_notes";
	const text = (marks: string) => fc.string({ unit: fc.constantFrom(...marks) }).map((start) => `${start}é`);
	const [word, notes] = [text("=+-@'\",;|#a"), text("=+-@'\",; \t\r\n`a").filter((it) => !/^[ \n]/.test(it))];
	const property = fc.asyncProperty(word, word, notes, async (name, host, connectionNotes) => {
		const row = [name, host, "Always", "Lab, east; Macs", 4, 8192, 0, 1000, "any", connectionNotes];
		expect((await computers(await spreadsheetCsv([header.split(","), row]))).computers).toEqual([
			{
				...{ line: 2, name, host, schedule: "Always", groups: ["Lab, east", "Macs"], cores: 4, memoryMb: 8192 },
				...{ speedMhz: 0, networkMbps: 1000, platform: "any", connectionNotes },
			},
		]);
	});
	const examples: [string, string, string][] = [["a", '="b"', "Run:\n```sh\nssh a\n```\nand wait"]];
	await fc.assert(property, { seed: 1, numRuns: 500, examples });
});
