import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { days, labWithHistory } from "../support/history.js";
import { NOW, thrownBy } from "../support/test-site.js";

const HOSTILE = "=1+1 <b>Other</b>";

/** Ann and Bob filled the lab yesterday morning, and Ada used another image for longer. */
async function usedLab() {
	const site = labWithHistory({ computers: 2 });
	site.used(site.ann, "2031-03-02T09:00", "2031-03-02T10:30");
	site.used(site.bob, "2031-03-02T10:00", "2031-03-02T10:15", { ending: "unclaimed" });
	site.refused(site.ada, "2031-03-02T10:05", "full");
	const image_id = site.insert("images", { name: "other", prettyname: HOSTILE, kind: "sandbox" });
	site.used(site.ada, "2031-02-20T09:00", "2031-02-20T14:00", { image_id });
	site.tallier.finish();
	return { site, admin: await site.as(site.ada) };
}

const csvOf = async (visitor, link) => parse((await visitor.follow(link)).html, { bom: true });
const namesIn = ({ page }) => page.querySelectorAll("tbody a").map(({ text }) => text);

test("reports are for admins and for groups with the permission", async () => {
	const site = labWithHistory();
	site.join(site.bob, { permissions: '["viewReports"]' });
	const [ann, bob] = [await site.as(site.ann), await site.as(site.bob)];
	for (const address of ["dashboard", "statistics", "breakdown", "export-breakdown", "export-statistics?table=week"]) {
		expect([(await ann.open(`/${address}`)).status, (await bob.open(`/${address}`)).status]).toEqual([403, 200]);
	}
	const { reports } = site.lab.as(site.ann);
	const range = days("2031-03-03");
	for (const call of ["present", "history", "backlog", "statistics", "breakdown"]) {
		expect(thrownBy(() => reports[call](range)).code).toBe("forbidden");
	}
});

test("the dashboard shows seats in use, the queue, the waitlist and failures, whose details are for their staff", async () => {
	const site = labWithHistory({ computers: 2 });
	site.join(site.bob, { permissions: '["viewReports"]' });
	await site.connect(site.ann, site.reserve(site.ann));
	site.reserve(site.bob);
	site.insert("waitlist", { user_id: site.ada.id, image_id: 1, minutes: 60, joined_at: NOW, until: NOW + 1 });
	const failure = { revision_id: 1, computer_id: 2, kind: "start", detail: "No room in /srv", at: NOW };
	for (const more of [{}, { kind: "reinstall" }, { at: 0 }]) site.insert("seat_failures", { ...failure, ...more });

	const { text } = await (await site.as(site.ada)).follow("Reports");
	expect(text).toMatch(/Seats in use ?1 of 2 .*Queue ?1 .*Waitlist ?1 .*Failures ?1 /);
	expect(text).toMatch(/Linux shell on sandbox-02 did not start. ?No room in \/srv/);
	expect((await (await site.as(site.bob)).follow("Reports")).text).not.toContain("/srv");
});

test("the dashboard refreshes itself until it is told to stop, and writes nothing", async () => {
	const { site, admin } = await usedLab();
	const before = site.writes();
	const refreshes = () => ['http-equiv="refresh"', "hx-trigger"].map((sign) => admin.html.includes(sign));
	await admin.follow("Reports");
	expect(refreshes()).toEqual([true, true]);
	await admin.follow("Stop refreshing");
	expect(refreshes()).toEqual([false, false]);
	expect(site.writes()).toBe(before);
});

test("the statistics say whether there were enough seats, and lead to the images that were short", async () => {
	const { admin } = await usedLab();
	await admin.open("/statistics");
	expect(admin.text).toContain("Seats ran out on 1 day. That turned away 1 request, or 25% of demand.");
	expect(admin.text).toContain("The most in use at once was 2, on 2 Mar 2031. Today, 2 computers are in service.");
	await admin.press("Show", { from: "2031-02-01", to: "2031-02-28" });
	expect(admin.text).toContain("There were enough seats. The most in use at once was 1, on 20 Feb 2031.");
	await admin.press("Show", { from: "2031-01-01", to: "2031-01-31" });
	expect(admin.text).toContain("Nothing was reserved or refused");

	await (await admin.follow("1 year")).follow("See which images were short.");
	expect(namesIn(admin)).toEqual(["Linux shell", HOSTILE]);
	expect((await admin.follow("Linux shell")).text).toMatch(/^Statistics for Linux shell 4 Mar 2030 to 3 Mar 2031/);
});

test("each chart's figures come as CSV", async () => {
	const { admin } = await usedLab();
	const csv = async (what) => csvOf(await admin.open("/statistics?days=2"), `CSV of ${what}`);
	expect((await csv("each day")).map(String)).toEqual([
		"first_day,last_day,reservations,hours,most_at_once,mean_seconds_to_ready,no_shows,failed,refusals,turned_away",
		"2031-03-02,2031-03-02,2,1.75,2,0,1,0,1,1",
		"2031-03-03,2031-03-03,0,0,0,,0,0,0,0",
	]);
	expect((await csv("the week")).filter((row) => row[2] !== "0").join(" ")).toBe(
		"weekday,hour,most_at_once Sunday,9,1 Sunday,10,2",
	);
	expect((await csv("times to ready"))[1]).toEqual(["0", "2", "2"]);
	expect((await csv("refusals"))[1]).toEqual(["full", "1"]);
});

test("a breakdown is searched, sorted from the most down, and exported with names as text", async () => {
	const { admin } = await usedLab();
	await (await admin.open("/statistics")).follow("By image");
	expect(namesIn(admin)).toEqual([HOSTILE, "Linux shell"]);
	expect(namesIn(await admin.follow("Reservations", "thead"))).toEqual(["Linux shell", HOSTILE]);
	expect(namesIn(await admin.follow("Reservations", "thead"))).toEqual([HOSTILE, "Linux shell"]);
	expect(namesIn(await admin.press("Search", { q: "other" }))).toEqual([HOSTILE]);
	expect((await csvOf(admin, "Export")).slice(1).map(String)).toEqual([`'${HOSTILE},1,5,1,0,0,0,0,0`]);
});

test.for([
	["2031-02-30", "2031-03-03", "Enter a real date"],
	["0001-01-01", "2031-03-03", "Enter a real date from 1970 on"],
	["2031-03-04", "2031-03-03", "The first day must not be after the last"],
	["1999-01-01", "2031-03-03", "Choose at most 10 years"],
])("the days from %s to %s are refused, and stay in the form", async ([from, to, message]) => {
	const { admin } = await usedLab();
	await (await admin.open("/breakdown?by=group")).press("Show", { from, to });
	expect([admin.status, admin.page.querySelector("#error-from").text]).toEqual([422, expect.stringContaining(message)]);
	expect(admin.form("Show").fields).toMatchObject({ from, to, by: "group" });
	expect((await admin.open(`/export-breakdown?from=${from}&to=${to}`)).status).toBe(422);
});

test("history that is still to be counted is owned up to, and a subject that is gone is named as such", async () => {
	const { site, admin } = await usedLab();
	site.used(site.ann, "08:00", "09:00");
	expect((await admin.open("/statistics")).text).toContain("Carrel has yet to count 1 reservation.");
	expect((await admin.open("/statistics?by=group&id=99")).errorCode).toBe("gone");
});
