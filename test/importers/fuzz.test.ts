import fc from "fast-check";
import { expect, test } from "vitest";
import { newLogin } from "../../src/auth/credentials.js";
import { computers, refusal, roster } from "./reading.js";
import { workbook, workbookParts, zip } from "./workbook.js";

async function endsCleanly(file: string | Buffer) {
	const people = roster(file).then((read) => {
		for (const { login } of read.people.slice(0, 100)) expect(newLogin.parse(login)).toBe(login);
	});
	for (const outcome of await Promise.all([refusal(people), refusal(computers(file))])) {
		expect(outcome).toMatch(/^read$|^(?:unreadable-file|too-large): .{10,400}$/);
	}
}

const holdsFor = (files: fc.Arbitrary<string | Buffer>) =>
	fc.assert(fc.asyncProperty(files, endsCleanly), { seed: 2026, numRuns: 500 });

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
function edited(original: string | Buffer, changes: [number, number][]) {
	const bytes = Buffer.from(original);
	for (const [at, value] of changes) bytes[at % bytes.length] = value;
	return bytes;
}

const sheets = {
	A: [
		["Login", "Name", "RAM"],
		["a", "Ann Sample", '<c r="C2" s="1"><v>8</v></c>'],
	],
};

test("any bytes give a result or a clear error", () => holdsFor(fc.uint8Array().map((bytes) => Buffer.from(bytes))));

test("any jumble of headings, values and punctuation gives a result or a clear error", () => {
	const words = [
		"Login",
		"Name",
		"Email",
		"RAM",
		"cores",
		"sep=",
		"a@example.edu",
		"1.024",
		"GB",
		"constructor",
		"\r\n",
	];
	return holdsFor(
		fc.string({ unit: fc.constantFrom(...words, ..."\n\n,,;\t\"'<>()#=| é8İ"), maxLength: 40, size: "max" }),
	);
});

test("a damaged zip gives a result or a clear error", () => holdsFor(edits.map((it) => edited(workbook(sheets), it))));

test("a damaged sheet gives a result or a clear error", () => {
	const [parts, path] = [workbookParts(sheets), "xl/worksheets/0.xml"];
	return holdsFor(edits.map((it) => zip({ ...parts, [path]: edited(parts[path] ?? "", it) })));
});

const fillers = ["\n", "a\n", ",", "a,", '"', " ", "<", "(", "'", "a@", "a@b.c ", "1", `${"a,".repeat(99)}\n`];

test.each(fillers.map((filler) => [filler.slice(0, 8), filler]))(
	"half a megabyte of %j is over soon",
	async (_, filler) => {
		for (const start of ["", "x", "Login,Name,RAM\na,"]) {
			const body = filler.repeat(500_000 / filler.length);
			await endsCleanly(`${start}${body}z`);
		}
	},
);
