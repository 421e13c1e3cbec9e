import { describe, expect, test } from "vitest";
import { scheduleInput } from "../../src/sections/schedules/input.js";
import { department } from "../support/department.js";
import { at } from "../support/test-site.js";

async function adminAt(address) {
	const site = department();
	return { site, ada: await (await site.as(site.ada)).open(address) };
}

describe("computers", () => {
	const names = (site, q) =>
		site
			.admin()
			.inventory.all({ q })
			.map(({ name }) => name);

	test("are added as a numbered range, all or none", async () => {
		const { site, ada } = await adminAt("/new-computers");
		expect((await ada.press("Add", { name: "sandbox-[03-05]" })).text).toContain("already called “sandbox-03”");
		expect((await ada.press("Add", { name: "pc-[9-1]" })).text).toContain("counting upward");
		await ada.press("Add", { name: "pc-[08-10].lab", group: "Linux shell computers" });
		expect(names(site, "linux")).toEqual([
			"pc-08.lab",
			"pc-09.lab",
			"pc-10.lab",
			"sandbox-01",
			"sandbox-02",
			"sandbox-03",
		]);
	});

	test("are changed many at once, in just the fields that were filled in", async () => {
		const { site, ada } = await adminAt("/computers");
		await (await ada.press("Change", { row: [1, 3] })).press("Change", { cores: 4 });
		expect(site.sql("select cores, memory_mb from computers where id <= 3").map(Object.values)).toEqual([
			[4, 1024],
			[1, 1024],
			[4, 1024],
		]);
		expect((await ada.press("Change", { row: 9 })).errorCode).toBe("not-offered");
	});

	test("that go into maintenance need a reason, have their reservations moved, and say whose could not be", async () => {
		const { site, ada } = await adminAt("/computers");
		const [anns, bobs] = [site.reserve(site.ann, "14:00"), site.reserve(site.bob, "14:00")];
		await ada.press("Change", { row: [1, 2] });
		expect((await ada.press("Change", { state: "maintenance" })).text).toContain("Give a reason");
		await ada.press("Change", { stateReason: "New disks" });

		expect(ada.text).toMatch(/1 reservation could not be moved.*bob Today, 14:00 to 15:00/);
		expect([site.row(anns).computer_id, site.row(bobs).computer_id]).toEqual([3, 2]);
		expect((await site.as(site.bob)).text).toContain("Your computer is out of use");
		expect((await ada.open("/computer?id=2")).text).toMatch(
			/History.*ada changed it.*available → maintenance.*New disks/,
		);
	});

	test("that are reloaded say first who loses their work, and give that user a clean seat", async () => {
		const { site, ada } = await adminAt("/computer?id=1");
		const reservation = site.reserve(site.ann);
		const old = await site.connect(site.ann, reservation);
		await site.wait(30);
		expect((await ada.follow("Reload")).text).toContain("sandbox-01 is in use");
		await ada.press("Reload");
		await site.wait(0);
		expect(site.lab.seats.forOwner(site.ann, reservation.id).name).not.toBe(old.name);
		expect((await site.as(site.ann)).text).toContain("Staff had your machine rebuilt");
	});

	test("that are deleted free their names, and an export imports as no change", async () => {
		const { site, ada } = await adminAt("/computers?q=02");
		await (await ada.press("Delete", { all: "yes" })).press("Delete");
		expect(names(site, "")).toEqual(["sandbox-01", "sandbox-03"]);
		await (await ada.open("/new-computers")).press("Add", { name: "sandbox-02", connectionNotes: '=1+1\r\n"two"' });

		const body = new FormData();
		body.set("file", await (await ada.send("/export-computers")).blob());
		body.set("continuation", (await ada.open("/computer-file")).form("Preview").fields.continuation);
		expect((await ada.open("/read-computers", { method: "POST", body })).text).toMatch(
			/would change nothing.*Already there 3/,
		);
	});

	test("take no file above the stated size, and only from those who may add them", async () => {
		const { site, ada } = await adminAt("/computer-file");
		const upload = (visitor, size) => visitor.post("/read-computers", { text: "a".repeat(size) });
		expect((await upload(ada, 6_000_000)).text).toContain("A file can be up to 5 MB.");
		expect((await upload(await site.as(site.ann), 100_000)).status).toBe(413);
	});
});

describe("an image", () => {
	test("has one revision in production, which future reservations follow and running ones do not", async () => {
		const { site, ada } = await adminAt("/image?id=1");
		const [running, future] = [site.reserve(site.ann), site.reserve(site.bob, "14:00")];
		await (await ada.press("Add revision", { comment: "Newer tools" })).press("Put in production");
		expect(site.sql("select number from image_revisions where production and image_id = 1")).toEqual([{ number: 2 }]);
		expect([site.row(running).revision_id, site.row(future).revision_id]).toEqual([1, 3]);
	});

	test("that is deleted cancels future reservations, tells their users, and can be undeleted", async () => {
		const { site, ada } = await adminAt("/image?id=1");
		site.reserve(site.bob, "14:00");
		expect((await ada.follow("Delete")).text).toContain("1 future reservation will be cancelled");
		await ada.press("Delete");
		const bob = await site.as(site.bob);
		expect([bob.has("Reserve"), bob.text]).toEqual([
			false,
			expect.stringContaining("Staff have cancelled your reservation"),
		]);
		await ada.press("Undelete");
		expect((await bob.open("/")).has("Reserve")).toBe(true);
	});
});

describe("a schedule", () => {
	const parse = (fields) => scheduleInput.safeParse({ name: "S", timeZone: "UTC", ...fields });

	test.for([
		[
			{ Monday: "9:00 – 12:00; 1pm to 5pm" },
			[
				[1980, 2160],
				[2220, 2460],
			],
		],
		[{ Monday: "08:00-12:00, 10-14" }, [[1920, 2280]]],
		[{ Monday: "all day", Tuesday: "00:00-24:00", Friday: "Closed" }, [[1440, 4320]]],
		[
			{ Saturday: "20:00-02:00" },
			[
				[0, 120],
				[9840, 10_080],
			],
		],
	])("reads the hours %j", ([fields, ranges]) => {
		expect(parse(fields).data.ranges).toEqual(ranges);
	});

	test.for([
		{ Monday: "9-5" },
		{ Monday: "1-5" },
		{ Monday: "25:00-26:00" },
		{ Monday: "09:00" },
		{ closedDates: "2031-02-30" },
		{ closedDates: "03/04/2031" },
		{ closedDates: "2031-03-04 to 2031-03-01" },
	])("does not guess at %j", (fields) => {
		expect(parse(fields).error.issues[0].path).toEqual(Object.keys(fields));
	});

	test("governs bookings in its own zone from the moment it is saved, and cannot be deleted while in use", async () => {
		const { site, ada } = await adminAt("/schedule?id=1");
		await ada.press("Save", {
			timeZone: "America/New_York",
			Monday: "09:00-17:00",
			closedDates: "2031-03-04 to 2031-03-05",
		});
		expect(ada.page.querySelector(".week svg").getAttribute("aria-label")).toBe("09:00-17:00");
		expect(site.refusal(() => site.reserve(site.ann, "13:30"))).toMatch(/^closed 14:00\+60/);
		expect(site.refusal(() => site.reserve(site.ann, "2031-03-05T12:00"))).toMatch(/^closed/);
		expect(site.reserve(site.ann, "14:00").start).toBe(at("14:00"));
		expect((await ada.follow("Delete")).has("Delete")).toBe(false);
	});
});
