import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

/** As in docs/architecture.md. A file may import from its own part, and from those on later lines. */
const LAYERS = [
	["cli"],
	["demo", "server", "checks"],
	["assembly", "app"],
	["site"],
	["sections"],
	["api"],
	["web"],
	["templates"],
	["gateway"],
	["lab"],
	["new-folder"],
	["upkeep"],
	["notify", "importers"],
	["machines"],
	["auth"],
	["db"],
	["config"],
	["time", "errors"],
	["collections", "disk", "networks", "package", "sizes"],
];

const partOf = (path) => /^(?:src\/)?([\w-]+)/.exec(path)[1];
const rankOf = (part) => LAYERS.findIndex((layer) => layer.includes(part));

test("imports point down the list of layers", () => {
	const files = ["src", "templates"]
		.flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)))
		.filter((path) => /\.tsx?$/.test(path));
	const imports = files.flatMap((file) =>
		[...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, target]) => [
			file,
			relative(".", join(dirname(file), target)),
		]),
	);
	expect(imports.length).toBeGreaterThan(1000);
	expect([...new Set(files.map(partOf))].filter((part) => rankOf(part) < 0)).toEqual([]);
	const upward = imports.filter(
		([file, target]) => partOf(file) !== partOf(target) && rankOf(partOf(target)) <= rankOf(partOf(file)),
	);
	// The API's reference page names the type of its props.
	const isProps = ([file, target]) => file.startsWith("templates/api/") && target === "src/api/json/reference.js";
	expect(upward.filter((pair) => !isProps(pair)).map((pair) => pair.join(" imports "))).toEqual([]);
});
