import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../support/folder.js";
import { carrel, realSite } from "./support/carrel.js";

function fileWith(content) {
	const path = join(tempFolder(), "list");
	writeFileSync(path, content);
	return path;
}

test("a roster's dry run prints only CSV, and its import makes the group and can be repeated", () => {
	const site = realSite();
	site.addUser("bob");
	site.sql("update users set email = 'bob@example.edu'");
	const path = fileWith('Name,Email\n"Sample, Ann",Ann@example.edu\nBob Sample,bob@example.edu\n');
	const run = (...flags) =>
		carrel(["import", "roster", path, "--group", "Physics 101", "--data", site.folder, ...flags]);

	expect(run("--dry-run")).toMatchObject({
		status: 0,
		stdout:
			"login,first_name,last_name,email\nann@example.edu,Ann,Sample,ann@example.edu\nbob,Bob,Sample,bob@example.edu\n",
	});
	expect(site.sql("select name from user_groups")).toEqual([{ name: "Everyone" }]);
	expect(run().stdout).toBe("Physics 101: 2 added, 0 already there, 0 removed, 0 not understood.\n");
	expect(run().stdout).toBe("Physics 101: 0 added, 2 already there, 0 removed, 0 not understood.\n");
});

test("a row that is not understood stops the whole import, unless it is to be skipped", () => {
	const site = realSite();
	const args = ["import", "computers", fileWith("name,host\npc-1,\npc-2,Nowhere\n"), "--data", site.folder];
	expect(carrel(args)).toMatchObject({
		status: 1,
		stderr: expect.stringContaining("Line 3: There is no host called “Nowhere”."),
	});
	expect(site.sql("select * from computers")).toHaveLength(10);
	expect(carrel([...args, "--skip-bad-rows"]).stdout).toBe("Computers: 1 added, 0 changed, 0 unchanged.\n");
});

test.for([
	["/dev/zero", "5 MB"],
	["/nowhere.csv", "There is no file at"],
])("the file %s is refused with its cause", ([path, cause]) => {
	const result = carrel(["import", "roster", path, "--group", "G", "--data", tempFolder()]);
	expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(cause) });
});
