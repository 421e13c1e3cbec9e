import { describe, expect, test } from "vitest";
import { readComputers } from "../../../src/importers/computers.js";
import { readRoster } from "../../../src/importers/roster.js";
import { importComputers, planComputers } from "../../../src/lab/manage/computer-import.js";
import { department } from "../../support/department.js";

const logins = (people) => people.map(({ login }) => login);

describe("a roster", () => {
	async function setUp(text, removeMissing = false) {
		const site = department();
		site.sql("update users set email = 'bob@example.edu' where login = 'bob'");
		const request = {
			groupId: site.group.id,
			affiliationId: 1,
			roster: await readRoster(Buffer.from(text)),
			removeMissing,
		};
		return { ...site, request, members: () => logins(site.admin().userGroups.allMembers(site.group.id)) };
	}

	test("of addresses finds the users who have them, adds the rest, and changes nothing when repeated", async () => {
		const { teacher, request, members, dump, sql } = await setUp(
			"Robert X <BOB@example.edu>; Cy Sample <cy@example.edu>",
		);
		teacher().rosters.apply(request);
		expect(members()).toEqual(["ann", "bob", "cy@example.edu"]);
		expect(sql("select first_name from users where email <> ''")).toEqual([{ first_name: "" }, { first_name: "Cy" }]);
		const before = dump();
		teacher().rosters.apply(request);
		expect(dump()).toEqual(before);
	});

	test("with logins finds the people that an earlier one added by address", async () => {
		const { teacher, request, members } = await setUp("cy@example.edu");
		teacher().rosters.apply(request);
		teacher().rosters.apply({ ...request, roster: await readRoster(Buffer.from("login,email\ncy,cy@example.edu")) });
		expect(members()).toEqual(["ann", "cy@example.edu"]);
	});

	test("looks for users in the chosen affiliation only", async () => {
		const { teacher, request, sql } = await setUp("bob@example.edu");
		const affiliationId = sql("insert into affiliations (name) values ('Sample College')");
		expect(teacher().rosters.plan({ ...request, affiliationId }).people).toMatchObject([{ user: undefined }]);
	});

	test("does not guess between two users with one address", async () => {
		const { teacher, request, sql } = await setUp("bob@example.edu");
		sql("update users set email = 'bob@example.edu' where login = 'tess'");
		expect(teacher().rosters.plan(request)).toMatchObject({
			people: [],
			skipped: [{ line: 1, reason: expect.stringContaining("bob, tess") }],
		});
	});

	test("removes those who are missing if asked, unless a row was not understood", async () => {
		const clear = await setUp("bob", true);
		expect(logins(clear.teacher().rosters.apply(clear.request).removed)).toEqual(["ann"]);
		expect(clear.members()).toEqual(["bob"]);
		const doubtful = await setUp("login\nbob\na n n", true);
		expect(doubtful.teacher().rosters.plan(doubtful.request)).toMatchObject({ removed: [], keptInDoubt: true });
	});

	test("is all or nothing", async () => {
		const { teacher, request, dump, sql } = await setUp("cy\ndi\ned");
		sql("create trigger fault before insert on users when new.login = 'ed' begin select raise(abort, 'planted'); end");
		const before = dump();
		expect(() => teacher().rosters.apply(request)).toThrow("planted");
		expect(dump()).toEqual(before);
	});

	test("does not do more than its preview showed", async () => {
		const { teacher, request, group, ada, refused } = await setUp("bob", true);
		const { fingerprint } = teacher().rosters.plan(request);
		teacher().userGroups.setMember(group.id, ada.id, true);
		expect(refused(() => teacher().rosters.apply(request, fingerprint))).toBe("edit-conflict");
	});
});

describe("a table of computers", () => {
	const table =
		"name,RAM,groups,schedule\npc-1,8 GB,Room 1; Linux shell computers,\nSANDBOX-01,2 GB,room 1,\npc-2,,,Never";

	test("adds, changes and groups them, lists what it cannot place, and changes nothing when repeated", async () => {
		const { admin, dump } = department();
		const file = await readComputers(Buffer.from(table));
		expect(importComputers(admin(), file)).toMatchObject({
			computers: [{ outcome: "added" }, { outcome: "changed" }],
			skipped: [{ line: 4, reason: "There is no schedule called “Never”." }],
		});
		const room = admin().inventory.all({ q: "room" });
		expect(room.map(({ name, memoryMb, host }) => [name, memoryMb, host.backend])).toEqual([
			["pc-1", 8192, "booking"],
			["sandbox-01", 2048, "sandbox"],
		]);
		const before = dump();
		importComputers(admin(), file);
		expect(dump()).toEqual(before);
	});

	test("leaves alone the computers and groups that the person may not edit", async () => {
		const { admin, lab, bob } = department();
		admin().grants.set(1, `user ${bob.id}`, ["computerAdmin"], true);
		const plan = planComputers(lab.as(bob), await readComputers(Buffer.from("name,groups\nsandbox-01,\npc,Room 13")));
		expect(plan).toMatchObject({
			computers: [],
			skipped: [{ reason: "You may not edit this computer." }, { reason: expect.stringContaining("Room 13") }],
		});
	});
});
