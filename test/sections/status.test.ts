import { expect, test } from "vitest";
import { gate } from "../support/faulty-host.js";
import { smallLab } from "../support/small-lab.js";
import { SHELL } from "../support/test-site.js";

/** Asks as the page that a visitor has open would. */
const poll = (visitor) =>
	visitor.send(visitor.page.querySelector("#lab").getAttribute("hx-get"), {
		headers: { "HX-Request": "true", "HX-Target": "div#lab" },
	});

test("a poll is answered with nothing, and writes nothing, until there is news for that user", async () => {
	const site = smallLab({ computers: 2 });
	site.host.faults.start = gate();
	site.reserve(site.ann);
	await site.nudge();
	const ann = await site.as(site.ann);
	site.reserve(site.bob, "12:00");
	const writes = site.writes();
	expect([(await poll(ann)).status, site.writes()]).toEqual([204, writes]);
	site.host.faults.start.open();
	await site.wait(0);
	expect(await (await poll(ann)).text()).toMatch(/^<div id="lab".*>Connect</);
});

test("a new place in line, a change of rights and a new minute are each news", async () => {
	const site = smallLab();
	site.reserve(site.ada);
	const [first] = [site.bob, site.ann].map((user) =>
		site.lab.waitlist.join(user, SHELL, { start: "now", minutes: 60 }),
	);
	const ann = await site.as(site.ann);
	for (const change of [
		() => site.lab.waitlist.leave(site.bob, first.waiting.id),
		() => site.sql("delete from grants"),
		() => Object.assign(site.clock, { time: site.clock.time + 60_000 }),
	]) {
		expect((await poll(await ann.open("/"))).status).toBe(204);
		change();
		expect((await poll(ann)).status).toBe(200);
	}
});
