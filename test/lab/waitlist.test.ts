import { expect, test } from "vitest";
import { smallLab } from "../support/small-lab.js";
import { at, SHELL, thrownBy } from "../support/test-site.js";

/** Ann has the only seat. */
async function fullLab(options = {}) {
	const site = smallLab(options);
	const taken = site.reserve(site.ann);
	await site.connect(site.ann, taken);
	return {
		...site,
		cat: site.addUser("cat"),
		dan: site.addUser("dan"),
		leave: () => site.lab.reservations.end(site.ann, taken.id),
		queue: (user, start = "now") =>
			site.lab.waitlist.join(user, SHELL, { start: start === "now" ? start : at(start), minutes: 60 }),
		holders: () =>
			site
				.sql("select login from reservations join users on users.id = user_id where ended_at is null order by start")
				.map(({ login }) => login),
	};
}

test("a refusal for lack of seats offers the waitlist, where people see their place and can leave", async () => {
	const site = await fullLab();
	const [bob, cat] = [await site.as(site.bob), await site.as(site.cat)];
	for (const visitor of [bob, cat]) await (await visitor.press("Reserve")).press("Join waitlist");
	expect([bob.text, cat.text]).toEqual([
		expect.stringContaining("Next in line"),
		expect.stringContaining("Number 2 in line"),
	]);
	await bob.press("Leave waitlist");
	expect(bob.has("Leave waitlist")).toBe(false);
	expect((await cat.open("/")).text).toContain("Next in line");
	site.leave();
	await site.wait(0);
	await site.wait(0.1);
	expect((await cat.open("/")).has("Connect")).toBe(true);
});

test("no other refusal offers it", async () => {
	const site = await fullLab({ computers: 2 });
	const ann = await (await site.as(site.ann)).press("Reserve");
	expect([ann.status, ann.has("Join waitlist")]).toEqual([409, false]);
	expect(thrownBy(() => site.queue(site.ann)).code).toBe("too-many");
});

test.for([0, 15])("a freed seat goes to the first in line before any newcomer (gap of %i minutes)", async (gap) => {
	const site = await fullLab({ gap });
	site.queue(site.bob);
	site.queue(site.cat);
	site.leave();
	for (const start of ["now", "10:01", "10:15"])
		expect(thrownBy(() => site.reserve(site.dan, start)).code).toBe("full");
	await site.wait(0);
	expect(site.holders()).toEqual(["bob"]);
});

test("a seat that is not claimed passes on", async () => {
	const site = await fullLab();
	site.queue(site.bob);
	site.queue(site.cat);
	site.leave();
	await site.wait(0);
	await site.wait(1);
	await site.wait(14);
	expect(site.holders()).toEqual(["bob"]);
	await site.wait(1);
	expect(site.holders()).toEqual(["cat"]);
});

test("a cancelled booking serves those who wait for its time", async () => {
	const site = await fullLab();
	const later = site.reserve(site.dan, "14:00");
	site.queue(site.bob, "14:00");
	site.lab.reservations.end(site.dan, later.id);
	expect(thrownBy(() => site.reserve(site.cat, "14:00")).code).toBe("full");
	await site.wait(0);
	expect(site.lab.reservations.agenda(site.bob).live).toMatchObject([{ start: at("14:00"), end: at("15:00") }]);
});

test("someone who can no longer have the seat does not hold up the rest", async () => {
	const site = await fullLab();
	site.queue(site.bob);
	site.queue(site.cat);
	site.sql("update users set disabled = 1 where login = 'bob'");
	site.leave();
	await site.wait(0);
	expect(site.holders()).toEqual(["cat"]);
});

test("nobody waits twice for one time, or for longer than the site allows", async () => {
	const site = await fullLab({ settings: "reservations.wait_minutes = 30" });
	site.queue(site.bob);
	expect(thrownBy(() => site.queue(site.bob)).code).toBe("already-waiting");
	await site.wait(31);
	site.leave();
	await site.wait(0);
	expect([site.holders(), site.lab.waitlist.of(site.bob)]).toEqual([[], []]);
});
