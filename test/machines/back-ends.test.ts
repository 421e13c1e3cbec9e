import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bookingOnly } from "../../src/machines/booking-only.js";
import { findMemoryParent } from "../../src/machines/sandbox/cgroup.js";
import { missingPrerequisite } from "../../src/machines/sandbox/diagnosis.js";
import { tempFolder } from "../support/folder.js";
import { provisionerContract } from "./contract.js";

describe("booking only", () => provisionerContract(() => bookingOnly, { makesSeats: false }));

test.for([
	["darwin", "macOS"],
	["win32", "Windows"],
])("on %s the sandbox says why it cannot work, and what to do", ([platform, name]) => {
	expect(missingPrerequisite(platform)).toMatch(new RegExp(`need Linux, and this is ${name}\\. Run Carrel in`));
});

test("with cgroups version 2, seats go under the nearest ancestor that hands on the memory controller", () => {
	const mount = tempFolder();
	const groups = { "": "cpu memory", "a.slice": "memory pids", "a.slice/b.service": "" };
	for (const [group, controllers] of Object.entries(groups)) {
		mkdirSync(join(mount, group), { recursive: true });
		writeFileSync(join(mount, group, "cgroup.subtree_control"), controllers);
		writeFileSync(join(mount, group, "cgroup.procs"), "");
	}
	expect(findMemoryParent("0::/a.slice/b.service\n", mount)).toBe(join(mount, "a.slice"));
	expect(findMemoryParent("0::/\n", tempFolder())).toBeUndefined();
});
