import { expect, test } from "vitest";
import { classes } from "../support/classes.js";
import { at } from "../support/test-site.js";

const window = { date: "2031-03-03", time: "13:00", endDate: "2031-03-03", endTime: "15:00", message: "New disks" };

const schedule = async (site, more = {}) =>
	(await (await site.as(site.ada)).open("/new-window")).press("Schedule", { ...window, ...more });

test("a window is announced ahead, also before sign-in, and refuses what would overlap it", async () => {
	const site = classes();
	await schedule(site, { announceHours: 2 });
	const banner = async () => (await site.visitor().open("/")).page.querySelector("#bulletins").text;
	expect(await banner()).toBe("");
	await site.wait(60);
	expect(await banner()).toContain("New disks");
	expect(site.refusal(() => site.reserve(site.ann, "12:30"))).toMatch(/^maintenance .*12:00\+60/);
	expect(site.teacher().blocks.preview(site.plan()).times).toMatchObject([{ obstacle: "maintenance" }]);
	const { id } = site.reserve(site.ann, "now", 120);
	expect(site.refused(() => site.lab.reservations.extend(site.ann, id, 15))).toBe("maintenance");
	await site.wait(240);
	expect(await banner()).toBe("");
});

test("it lists what is booked already, and clears that only when told to", async () => {
	const site = classes();
	site.hold();
	const [early, inside] = [site.reserve(site.ada, "11:00", 150), site.reserve(site.tess, "14:00")];
	const ada = await schedule(site);
	expect(ada.text).toMatch(/Optics lab.*ada.*tess/);
	expect(site.row(inside).ending).toBeNull();
	await (await ada.follow("Clear the way")).press("Clear the way");
	expect([site.row(early).end, site.row(inside).ending, site.heldSeats()]).toEqual([at("13:00"), "withdrawn", 0]);
	expect(ada.text).toContain("No reservation or class is in the way.");
	expect((await site.as(site.tess)).text).toContain("Staff have cancelled your reservation of Linux shell for 14:00.");
});

test("an end time with no date is on the day of the start", async () => {
	const site = classes();
	await schedule(site, { endDate: "", endTime: "16:00" });
	expect(site.sql("select end from maintenance_windows")).toEqual([{ end: at("16:00") }]);
});

test("a window that is the wrong way round, or has no end, is refused with what was typed", async () => {
	const site = classes();
	expect((await schedule(site, { endTime: "12:00" })).text).toContain("The end must be after the start");
	const ada = await schedule(site, { endDate: "", endTime: "" });
	expect([ada.text, ada.form("Schedule").fields.message]).toEqual([
		expect.stringContaining("Say when it ends"),
		"New disks",
	]);
});

test("an announcement is text, and is for those who are signed in unless it is made public", async () => {
	const site = classes();
	const ada = await (await site.as(site.ada)).open("/new-announcement");
	await ada.press("Post", { message: "<b>Exams</b> next week" });
	expect((await site.as(site.ann)).page.querySelector("#bulletins").text).toContain("<b>Exams</b> next week");
	expect((await site.visitor().open("/")).html).not.toContain("Exams");
});
