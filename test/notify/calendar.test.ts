import ICAL from "ical.js";
import { expect, test } from "vitest";
import { classes, once, weekly } from "../support/classes.js";
import { at } from "../support/test-site.js";

async function subscribed() {
	const site = classes();
	const ann = await (await site.as(site.ann)).follow("Get your reservations in your calendar");
	await ann.press("Make a private address");
	const address = ann.page.querySelector("#calendar-address").text;
	async function events() {
		const { html } = await site.visitor().open(address);
		return new ICAL.Component(ICAL.parse(html)).getAllSubcomponents("vevent").map((component) => {
			const { uid, summary, sequence, startDate, endDate } = new ICAL.Event(component);
			return {
				uid,
				summary,
				sequence,
				when: `${startDate} ${endDate}`,
				status: component.getFirstPropertyValue("status"),
			};
		});
	}
	return { ...site, browser: ann, address, events };
}

test("a reservation keeps its id through a change and a cancellation, in UTC", async () => {
	const site = await subscribed();
	const name = 'Shell; "new", \\ with ünïcödé '.repeat(3).trim();
	site.sql("update images set prettyname = ? where id = 1", name);
	site.reserve(site.bob, "12:00");
	const { id } = site.reserve(site.ann, "12:00");
	const [first, ...others] = await site.events();
	expect([first, others]).toMatchObject([
		{ summary: name, when: "2031-03-03T12:00:00Z 2031-03-03T13:00:00Z", status: "CONFIRMED" },
		[],
	]);
	site.lab.reservations.reschedule(site.ann, id, { start: at("15:00"), minutes: 30 });
	expect(await site.events()).toMatchObject([
		{ uid: first.uid, sequence: 1, when: "2031-03-03T15:00:00Z 2031-03-03T15:30:00Z" },
	]);
	site.lab.reservations.end(site.ann, id);
	expect(await site.events()).toMatchObject([{ uid: first.uid, sequence: 2, status: "CANCELLED" }]);
});

test("a class is one event, which follows a move, a dropped date and a cancellation", async () => {
	const site = await subscribed();
	const block = site.hold({ recurrence: weekly("2031-03-04", "2031-03-11", [2]) });
	site.lab.classes.attend(site.ann, block.times[0].id);
	const uids = (await site.events()).map(({ uid }) => uid);
	site.admin().blocks.change(block.id, site.plan({ recurrence: once("2031-03-04", "13:00", "14:00") }));
	expect(await site.events()).toMatchObject([
		{ uid: uids[0], sequence: 1, status: "CONFIRMED", when: "2031-03-04T13:00:00Z 2031-03-04T14:00:00Z" },
		{ uid: uids[1], sequence: 1, status: "CANCELLED" },
	]);
	site.teacher().blocks.cancel(block.id);
	expect((await site.events())[0]).toMatchObject({ uid: uids[0], sequence: 2, status: "CANCELLED" });
});

test.for(["Replace the address", "Switch off"])("after “%s”, the old address opens nothing", async (button) => {
	const site = await subscribed();
	expect((await site.visitor().open(site.address)).response.headers.get("content-type")).toContain("text/calendar");
	await site.browser.press(button);
	expect((await site.visitor().open(site.address)).status).toBe(404);
});
