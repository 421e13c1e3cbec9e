import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { plainCsv } from "../../src/importers/csv-writer.js";
import { readRoster } from "../../src/importers/roster.js";

const folder = new URL("../../../shared/rosters/", import.meta.url);
const samples = readdirSync(folder).filter((name) => name !== "README.md" && !name.endsWith(".expected.csv"));

test("there are sample rosters", () => {
	expect(samples).not.toEqual([]);
});

test.each(samples)("%s gives the people that are expected", async (name) => {
	const { people, skipped } = await readRoster(readFileSync(new URL(name, folder)));
	const rows = people.map((person) => [person.login, person.firstName, person.lastName, person.email]);
	const expected = readFileSync(new URL(name.replace(/\.\w+$/, ".expected.csv"), folder), "utf8");
	expect(plainCsv([["login", "first_name", "last_name", "email"], ...rows])).toBe(expected);
	expect(skipped).toEqual([]);
});
