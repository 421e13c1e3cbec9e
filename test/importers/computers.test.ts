import { expect, test } from "vitest";
import { computers, refusal } from "./reading.js";

const withCell = (heading: string, cell: string) => computers(`Name;${heading}\npc-1;${cell}`);

test("an inventory's own headings are understood, and its addresses go into the notes", async () => {
	const file = "Lab 12\n\nHostname,IP address,vCPUs,RAM (GB),Groups,Serial\npc-1,192.0.2.1,4,8,Lab; Macs,X1\npc-2,,,,,";
	expect(await computers(file)).toStrictEqual({
		computers: [
			{
				line: 4,
				name: "pc-1",
				cores: 4,
				memoryMb: 8192,
				groups: ["Lab", "Macs"],
				connectionNotes: "IP address: 192.0.2.1",
			},
			{ line: 5, name: "pc-2" },
		],
		skipped: [],
	});
});

test("Host is the name only where no other column is", async () => {
	expect((await computers("Host,Cores\npc-1,2")).computers).toEqual([{ line: 2, name: "pc-1", cores: 2 }]);
	expect((await computers("Host,Computer\nlocal,pc-1")).computers).toEqual([{ line: 2, name: "pc-1", host: "local" }]);
});

test.each(["pc-1\npc-2", "pc-1, pc-2", "Computers\npc-1\npc-2\nPC-1"])("%j is two names", async (file) => {
	expect(await computers(file)).toMatchObject({ computers: [{ name: "pc-1" }, { name: "pc-2" }], skipped: [] });
});

test.each([
	["RAM", "8 GB", { memoryMb: 8192 }],
	["RAM", "512M", { memoryMb: 512 }],
	["Mémoire", "1,5 Go", { memoryMb: 1536 }],
	["Memory in GB", "１６", { memoryMb: 16_384 }],
	["RAM (GB)", "512 MB", { memoryMb: 512 }],
	["memory_mb", "8,192", { memoryMb: 8192 }],
	["memory_mb", "16 384", { memoryMb: 16_384 }],
	["CPU speed", "2.4GHz", { speedMhz: 2400 }],
	["GHz", "3", { speedMhz: 3000 }],
	["Network", "2.5 Gbit/s", { networkMbps: 2500 }],
	["network_mbps", "0", { networkMbps: 0 }],
	["Cores", "4.0", { cores: 4 }],
	["Cores", "n/a", {}],
	["CPU", "Sample 9000", {}],
])("under %s, %s is %j", async (heading, cell, read) => {
	expect((await withCell(heading, cell)).computers).toEqual([{ line: 2, name: "pc-1", ...read }]);
});

test.each([
	["RAM", "8", /"8" under "RAM" has no unit/],
	["RAM", "1,024 GB", /could be 1.024 or 1024/],
	["network_mbps", "1.000", /could be 1 or 1000/],
])("under %s, %s is not guessed", async (heading, cell, message) => {
	const refused = await refusal(withCell(heading, cell));
	expect(refused).toMatch(/^unreadable-file: Line 2: /);
	expect(refused).toMatch(message);
});

test.each([
	["Cores", "2.5"],
	["Cores", "-1"],
	["Cores", "2-4"],
	["RAM", "8 GHz"],
	["RAM", "2x8 GB"],
	["Network", "100 MB/s"],
])("under %s, %s is reported as not understood", async (heading, cell) => {
	expect(await withCell(heading, cell)).toMatchObject({ computers: [], skipped: [{ line: 2 }] });
});

test("a row with no name, or a repeat with other details, is reported", async () => {
	const read = await computers("name,cores\npc-1,2\n,4\npc-1,8");
	expect(read).toMatchObject({ computers: [{ cores: 2 }], skipped: [{ line: 3 }, { line: 4 }] });
});

test("columns with no header, or with no names, are refused", async () => {
	expect(await refusal(computers("pc-1,4\npc-2,8"))).toMatch(/Line 1: .* several columns/);
	expect(await refusal(computers("192.0.2.1 pc-1"))).toMatch(/Line 1: .* several columns/);
	expect(await refusal(computers("Cores,RAM\n4,8 GB"))).toMatch(/Line 1: no column holds the names/);
});
