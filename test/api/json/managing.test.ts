import { expect, test } from "vitest";
import { routes } from "../../../src/api/json/table.js";
import { apiClient } from "../../support/api-client.js";
import { department } from "../../support/department.js";

const exampleOf = (route) => route.body?.meta().examples[0];
const sampleBlock = exampleOf(routes.find(({ name }) => name === "createBlock"));

function withClients() {
	const site = department();
	const [ann, bob, tess, ada] = [site.ann, site.bob, site.tess, site.ada].map((user) => apiClient(site, user));
	const column = async (client, address, field) => (await client.ok(`GET ${address}`)).items.map((item) => item[field]);
	return { site, ann, bob, tess, ada, column };
}

test("a student gets nothing from any route for staff, and changes nothing", async () => {
	const { site, bob, ada } = withClients();
	await ada.ok("POST /blocks", sampleBlock);
	site.reserve(site.ann);
	await bob.ok("GET /me");
	const before = site.dump();
	const own = /^\w+ \/(me|reservations|waitlist)|^GET \/images(\/1(\/availability)?)?$/;
	for (const route of routes) {
		const line = `${route.method} ${route.path.replace(/\{\w+\}/g, 1)}`;
		if (own.test(line)) continue;
		const { status, body } = await bob(line, exampleOf(route));
		expect.soft(status === 200 ? body.items : status, line).toEqual(status === 200 ? [] : 403);
	}
	expect(site.dump()).toEqual(before);
});

test("following nextPage gives each item once, and a page beyond the end is empty", async () => {
	const { site, ada } = withClients();
	site.sql("update computers set deleted_at = null");
	for (let count = 0; count < 60; count++) site.addUser(`sample-${count}`);
	for (const [table, perPage] of [
		["users", 32],
		["computers", 3],
	]) {
		const ids = [];
		for (let page = 1; page !== null; ) {
			const { items, nextPage } = await ada.ok(`GET /${table}?perPage=${perPage}&page=${page}`);
			expect(items.length === perPage || (nextPage === null && items.length > 0)).toBe(true);
			ids.push(...items.map(({ id }) => id));
			page = nextPage;
		}
		expect(ids.sort((a, b) => a - b)).toEqual(site.sql(`select id from ${table} order by id`).map(({ id }) => id));
		expect(await ada.ok(`GET /${table}?page=99`)).toEqual({ items: [], nextPage: null });
	}
});

test("a teacher's change to a class decides who sees its image", async () => {
	const { site, bob, tess, column } = withClients();
	const [members, optics] = [`/groups/${site.group.id}/members`, `GET /images/${site.image.id}`];
	expect(await bob.refusal(optics)).toBe("403 forbidden");
	expect(await tess.refusal(`POST ${members}`, { user: "nobody" })).toBe("422 invalid-input user");
	expect(await tess.ok(`POST ${members}`, { user: "BOB" })).toMatchObject({ id: site.bob.id, affiliation: "Local" });
	expect(await column(tess, members, "login")).toEqual(["ann", "bob"]);
	expect(await column(bob, "/images", "prettyName")).toEqual(["Linux shell", "Optics"]);
	expect((await bob.ok(optics)).name).toBe("optics");
	await tess.ok(`DELETE ${members}/${site.bob.id}`);
	expect(await column(bob, "/images", "prettyName")).toEqual(["Linux shell"]);
	expect(await tess.refusal(`PATCH /groups/${site.group.id}`, { permissions: ["manageUsers"] })).toBe(
		"403 not-yours-to-give permissions",
	);
	expect((await tess.ok(`PATCH /groups/${site.group.id}`, { owner: "BOB" })).owner).toBe("bob");
});

test("a group is added, changed field by field, and deleted, all in the audit", async () => {
	const { site, ada, column } = withClients();
	const { id } = await ada.ok("POST /groups", { name: " Chemistry " });
	expect(await ada.refusal("POST /groups", { name: "chemistry" })).toBe("409 name-taken name");
	await ada.ok(`PATCH /groups/${id}`, { initialMinutes: 120, weeklyHours: 5, permissions: ["viewAudit"] });
	expect(await ada.refusal(`PATCH /groups/${id}`, { totalMinutes: 60 })).toBe("422 invalid-input totalMinutes");
	await ada.ok(`PATCH /groups/${id}`, { owner: null, weeklyHours: null });
	const group = { name: "Chemistry", owner: null, initialMinutes: 120, weeklyHours: null, permissions: ["viewAudit"] };
	expect(await ada.ok(`GET /groups/${id}`)).toMatchObject(group);
	await ada.ok(`DELETE /groups/${id}`);
	expect(await column(ada, "/groups", "name")).toEqual(["Everyone", "Physics 101"]);
	const audit = site.sql("select action from audit where subject = 'Chemistry' and actor = 'ada' order by id");
	expect(audit.map(({ action }) => action)).toEqual(["added", "changed", "changed", "deleted"]);
});

test("an added user can sign in, and a change that would leave no admin is undone whole", async () => {
	const { site, ann, ada } = withClients();
	const details = { login: "Sam", password: "a sample phrase", email: "Sam@Example.edu", lastName: "Sample" };
	const { id } = await ada.ok("POST /users", details);
	expect((await site.visitor().signIn("sam", details.password)).has("Sign out")).toBe(true);
	expect(await ada.refusal("POST /users", details)).toBe("409 name-taken login");
	expect(await ada.ok(`PATCH /users/${id}`, { firstName: "Sam" })).toEqual({
		...{ id, login: "sam", affiliation: "Local", firstName: "Sam", lastName: "Sample", email: "sam@example.edu" },
		...{ disabled: false, adminLevel: "none", createdAt: "2031-03-03T10:00:00.000Z" },
	});

	await ada.ok(`PATCH /users/${site.ann.id}`, { disabled: true });
	expect(await ann.refusal("GET /me")).toBe("401 not-authenticated");
	expect(await ada.refusal(`PATCH /users/${site.ada.id}`, { firstName: "A", disabled: true })).toBe("409 last-admin");
	expect((await ada.ok("GET /me")).firstName).toBe("");
	site.addUser("other", "full");
	expect((await ada.ok(`PATCH /users/${site.ada.id}`, { adminLevel: "none" })).adminLevel).toBe("none");
});

test("a computer is added to a group, and taking one out of use moves its reservations", async () => {
	const { site, ada, column } = withClients();
	const computer = { name: "new-01", host: "this machine", schedule: "Always open", group: "Linux shell computers" };
	expect(await ada.refusal("POST /computers", { ...computer, group: "None" })).toBe("422 invalid-input group");
	expect(await ada.refusal("POST /computers", { ...computer, host: "None" })).toBe("422 invalid-input host");
	const { id } = await ada.ok("POST /computers", { ...computer, cores: 4 });
	expect((await ada.ok("GET /images/1/availability")).slots[0].free).toBe(4);
	expect(await ada.ok(`PATCH /computers/${id}`, { memoryMb: 2048 })).toMatchObject({ cores: 4, memoryMb: 2048 });

	const { computerId } = site.reserve(site.ann, "14:00");
	const change = `PATCH /computers/${computerId}`;
	expect(await ada.refusal(change, { state: "maintenance" })).toBe("422 invalid-input stateReason");
	expect((await ada.ok(change, { state: "failed", stateReason: "No disk" })).movedReservations).toBe(1);
	expect(await column(ada, "/computers?state=failed", "id")).toEqual([computerId]);
	expect((await ada.ok(`POST /computers/${computerId}/reload`)).state).toBe("available");
	await ada.ok(`DELETE /computers/${id}`);
	expect(await ada.refusal(`GET /computers/${id}`)).toBe("404 gone");
});

test("a build job adds a revision and puts it in production, and an image is taken off offer", async () => {
	const { site, ada, column } = withClients();
	site.useContainers();
	expect(await ada.refusal("POST /images/1/revisions", { comment: "New" })).toBe("422 invalid-input source");
	const { number } = await ada.ok("POST /images/1/revisions", { comment: "New", source: "sample:2" });
	expect(await column(ada, "/images/1/revisions", "production")).toEqual([false, true]);
	await ada.ok(`POST /images/1/revisions/${number}/promote`);
	expect(await column(ada, "/images/1/revisions", "production")).toEqual([true, false]);

	expect(await ada.refusal("PATCH /images/1", { prettyName: "Optics" })).toBe("409 name-taken prettyName");
	expect(await ada.ok("PATCH /images/1", { reservable: false })).toMatchObject({
		prettyName: "Linux shell",
		homeMb: 200,
	});
	expect(await column(ada, "/images?q=shell", "id")).toEqual([]);
	expect(await column(ada, "/images?q=shell&managed=true", "id")).toEqual([1]);
});

test("staff list, extend and end others' reservations, and never see a password", async () => {
	const { site, ada, column } = withClients();
	await site.connect(site.ann, site.reserve(site.ann));
	const { items } = await ada.ok("GET /all-reservations?q=ann");
	expect([items[0].user, items[0].computer, "password" in items[0]]).toEqual(["ann", "sandbox-01", false]);
	expect((await ada.ok("POST /all-reservations/1/extend", { minutes: 30 })).end).toBe("2031-03-03T11:30:00.000Z");
	await ada.ok("DELETE /all-reservations/1");
	expect(await column(ada, "/all-reservations?past=true", "ending")).toEqual(["withdrawn"]);
});

test("a teacher asks for a block, staff decide, and asking for more waits as a proposal", async () => {
	const { site, tess, ada, column } = withClients();
	const asked = { ...sampleBlock, groupId: site.group.id, timeZone: "Europe/Paris" };
	expect(await tess.refusal("POST /blocks", { ...asked, seats: 9 })).toBe("409 does-not-fit");
	expect(await tess.refusal("POST /blocks", { ...asked, groupId: 1 })).toBe("403 forbidden groupId");
	const { id, status } = await tess.ok("POST /blocks", asked);
	expect([status, await column(ada, "/blocks?show=waiting", "id")]).toEqual(["requested", [id]]);
	expect(await tess.refusal(`POST /blocks/${id}/approve`)).toBe("403 forbidden");
	const { times } = await ada.ok(`POST /blocks/${id}/approve`);
	expect(times[0]).toEqual({
		start: "2031-03-04T08:00:00.000Z",
		end: "2031-03-04T10:00:00.000Z",
		skipped: false,
		seats: 2,
	});

	const skipping = await tess.ok(`PATCH /blocks/${id}`, { skippedDates: ["2031-03-11"] });
	expect(skipping.times.map(({ seats }) => seats)).toEqual([2, 0, 2, 2]);
	expect(await tess.ok(`PATCH /blocks/${id}`, { seats: 3 })).toMatchObject({ seats: 2, proposal: { seats: 3 } });
	const refused = await ada.ok(`POST /blocks/${id}/refuse`, { reason: "Too many" });
	expect(refused).toMatchObject({ status: "accepted", proposal: null, reason: "Too many" });
	await tess.ok(`DELETE /blocks/${id}`);
	expect((await tess.ok(`GET /blocks/${id}`)).status).toBe("cancelled");
});
