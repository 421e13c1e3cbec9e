import { describe, expect, test } from "vitest";
import { addOpenMachine } from "../../src/lab/manage/open-machine.js";
import { smallLab } from "../support/small-lab.js";
import { at, NOW, testSite } from "../support/test-site.js";

const periods = (site) => site.sql(`select start, "end" from holds order by start`).map(Object.values);

describe("one click on Reserve", () => {
	test("books once however often it is sent, and each answer leads home", async () => {
		const site = testSite({ settings: "limits.at_once = 10" });
		const ann = await site.as(site.ann);
		const form = ann.form("Reserve");
		await Promise.all(Array.from({ length: 8 }, () => ann.submit(form)));
		await ann.submit(form);
		expect(periods(site)).toEqual([[NOW, at("11:00")]]);
		expect(ann.text).toMatch(/Nothing was done twice.*Your reservations Linux shell/);
	});

	test("is checked against the user's rights at the time of the click", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		site.sql("delete from grants");
		expect(await ann.press("Reserve")).toMatchObject({ status: 403, errorCode: "no-right" });
	});

	test("cannot name an image that was not on the page", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		addOpenMachine(site.lab.as(site.ada), { name: "mac", notes: "", prettyname: "Mac" });
		expect((await ann.press("Reserve", { image: 2 })).errorCode).toBe("not-offered");
	});

	test("in a full lab gives the reason, and other times that are one more click away", async () => {
		const site = smallLab();
		site.reserve(site.bob);
		const ann = await site.as(site.ann);
		const refusedForm = ann.form("Reserve");
		await ann.submit(refusedForm);
		expect(ann.status).toBe(409);
		expect(ann.text).toMatch(/Every seat is taken at that time.*Today, 11:00 to 12:00/);

		await ann.press("Reserve");
		expect(ann.text).toContain("Reserved: Today, 11:00 to 12:00.");
		expect((await ann.submit(refusedForm)).text).toContain("Nothing was done twice");
	});
});

describe("choosing a time", () => {
	async function formIn(zone) {
		const site = testSite();
		site.sql("update users set time_zone = ?", zone);
		return { site, ann: await (await site.as(site.ann)).follow("Choose a time") };
	}

	test("is in the zone that the user has chosen", async () => {
		const site = testSite();
		const ann = await (await site.as(site.ann)).follow("Preferences");
		await ann.press("Save", { timeZone: "Asia/Kathmandu" });
		await (await ann.follow("Reservations")).follow("Choose a time");
		expect(ann.form("Reserve").fields).toMatchObject({ date: "2031-03-03", time: "15:45", minutes: "60" });
		await ann.press("Reserve", { date: "2031-03-04", time: "9:00", minutes: 90 });
		expect(periods(site)).toEqual([[at("2031-03-04T03:15"), at("2031-03-04T04:45")]]);
		expect(ann.text).toContain("Tue 4 Mar, 09:00 to 10:30");
	});

	test("left as it was filled in means now, however long the page has been open", async () => {
		const { site, ann } = await formIn("UTC");
		site.clock.time = at("10:20");
		await ann.press("Reserve", { minutes: 120 });
		expect(periods(site)).toEqual([[at("10:20"), at("12:20")]]);
	});

	test("badly comes back as typed, with each error tied to its field, and the same form can be sent again", async () => {
		const { site, ann } = await formIn("UTC");
		const form = ann.form("Reserve");
		await ann.submit(form, { date: "2031-02-30", time: "<noon>", minutes: 90 });
		expect(ann.status).toBe(422);
		expect(ann.form("Reserve").fields).toMatchObject({ date: "2031-02-30", time: "<noon>", minutes: "90" });
		expect(ann.page.querySelectorAll("[role=alert] a").map((link) => link.getAttribute("href"))).toEqual([
			"#field-date",
			"#field-time",
		]);
		expect(ann.page.querySelector("#field-date").getAttribute("aria-describedby")).toBe("error-date");
		await ann.submit(form, { time: "12:00" });
		expect(periods(site)).toHaveLength(1);
	});

	test("takes only a length that was offered", async () => {
		const { ann } = await formIn("UTC");
		expect((await ann.press("Reserve", { minutes: 61 })).errorCode).toBe("not-offered");
	});

	test("that the clocks skip is refused, and two hours across the change are two real hours", async () => {
		const { site, ann } = await formIn("America/New_York");
		expect((await ann.press("Reserve", { date: "2031-03-09", time: "02:30" })).text).toContain("There is no 02:30");
		expect((await ann.press("Reserve", { time: "01:30", minutes: 120 })).text).toContain("01:30 to 04:30");
		expect(periods(site)).toEqual([[at("2031-03-09T06:30"), at("2031-03-09T08:30")]]);
	});

	test("that happens twice asks which is meant", async () => {
		const site = testSite({ settings: "reservations.days_ahead = 365" });
		site.sql("update users set time_zone = 'America/New_York'");
		const ann = await (await site.as(site.ann)).follow("Choose a time");
		expect((await ann.press("Reserve", { date: "2031-11-02", time: "01:30" })).text).toContain("happens twice");
		await ann.press("Reserve", { occurrence: "second" });
		expect(periods(site)[0][0]).toBe(at("2031-11-02T06:30"));
	});
});

test("a future reservation can be changed and cancelled", async () => {
	const site = smallLab();
	site.reserve(site.ann, "14:00", 50);
	const ann = await (await site.as(site.ann)).follow("Change");
	expect(ann.form("Change").fields).toMatchObject({ time: "14:00", minutes: "50" });
	expect((await ann.press("Change", { time: "15:00" })).text).toContain("Changed: Today, 15:00 to 15:50.");
	expect((await ann.press("End reservation")).text).not.toContain("wiped");
	expect(periods(site)).toHaveLength(1);
	expect((await ann.press("End reservation")).text).toContain("has been cancelled");
	expect(periods(site)).toEqual([]);
});

test("a refused extension offers the shorter ones that fit", async () => {
	const site = smallLab();
	await site.connect(site.ann, site.reserve(site.ann));
	site.reserve(site.bob, "11:15");
	const ann = await (await site.as(site.ann)).press("Extend", { minutes: 60 });
	expect(ann.text).toMatch(/Someone else has your computer next.*Until 11:15/);
	expect((await ann.press("Extend")).text).toContain("Extended until 11:15.");
});

test("a waiting page refreshes itself until it is told to stop, or the seat is ready", async () => {
	const site = testSite();
	const ann = await (await site.as(site.ann)).press("Reserve");
	const refresh = '<noscript><meta http-equiv="refresh" content="1; url=/"></noscript>';
	expect(ann.html).toContain(refresh);
	expect((await ann.follow("Stop refreshing")).html).not.toContain("http-equiv");
	expect((await ann.follow("Refresh again")).html).toContain(refresh);
	await site.wait(0);
	expect((await ann.open("/")).html).not.toContain("http-equiv");
});

test("a booking-only computer shows its notes as text to its user, and Connect claims it", async () => {
	const site = testSite();
	addOpenMachine(site.lab.as(site.ada), { name: "mac-01", notes: "Room <b>12</b>", prettyname: "Mac" });
	const ann = await (await site.as(site.ann)).press("Reserve", {}, "#image-2");
	await site.wait(0);
	expect((await ann.open("/")).html).not.toContain("Room");
	expect((await ann.press("Connect")).text).toContain("Your computer is mac-01 Room <b>12</b>");
	expect(ann.page.querySelector("#password, #terminal")).toBeNull();
	await site.wait(30);
	expect((await ann.open("/")).text).toContain("In use");
});

test("many environments are searched and paged, with the last used first", async () => {
	const site = testSite();
	for (let number = 1; number <= 30; number++) {
		addOpenMachine(site.lab.as(site.ada), { name: `pc-${number}`, notes: "", prettyname: `Course ${number}` });
	}
	site.lab.reservations.end(site.ann, site.lab.reservations.reserve(site.ann, 31).id);
	const ann = await site.as(site.ann);
	const names = () => ann.page.querySelectorAll(".card h3").map((heading) => heading.text);
	expect(names().slice(0, 3)).toEqual(["Course 30", "Course 1", "Course 2"]);
	await ann.follow("Next");
	expect(names()).toEqual([24, 25, 26, 27, 28, 29].map((number) => `Course ${number}`).concat("Linux shell"));
	await ann.press("Search", { q: "BASH linux" });
	expect(names()).toEqual(["Linux shell"]);
});
