import { expect, test } from "vitest";
import { classes } from "../support/classes.js";
import { smallLab } from "../support/small-lab.js";
import { at } from "../support/test-site.js";

const slot = (visitor, time) => visitor.page.querySelector(`button[value="${at(time)}"]`);

test("the week shows the free seats at each hour, and a click books one", async () => {
	const site = smallLab({ computers: 2 });
	site.reserve(site.bob, "12:00", 120);
	site.reserve(site.ada, "13:00");
	const ann = await (await site.as(site.ann)).follow("Timetable");
	expect(["11:00", "12:00", "13:00", "14:00"].map((time) => slot(ann, time)?.text)).toEqual(["2", "1", undefined, "2"]);
	expect(slot(ann, "09:00")).toBeNull();
	await ann.press("1");
	expect(ann.text).toContain("Reserved: Today, 12:00 to 13:00.");
	expect((await ann.follow("Timetable")).text).toMatch(/Yours(?!”)/);
});

test("a slot that has gone since is refused with other times, and one that was not offered is invalid", async () => {
	const site = smallLab();
	const ann = await (await site.as(site.ann)).open("/timetable?image=1&view=day");
	const form = ann.form(slot(ann, "12:30").text.replace(/\s+/g, " ").trim());
	site.reserve(site.bob, "12:30");
	expect((await ann.submit(form)).has("Join waitlist")).toBe(true);
	expect((await ann.submit(form, { start: at("12:31") })).errorCode).toBe("not-offered");
});

test("a class's seats are free to its members only, and nobody sees an image that is not theirs", async () => {
	const site = classes({ computers: 2 });
	site.hold();
	const open = async (user, image) => (await site.as(user)).open(`/timetable?image=${image}`);
	expect(slot(await open(site.ann, site.image.id), "12:00").text).toBe("2");
	expect(slot(await open(site.ann, 1), "12:00")).toBeNull();
	expect((await open(site.addUser("cat"), site.image.id)).errorCode).toBe("no-right");
});
