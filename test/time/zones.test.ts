import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { machineTimeZone } from "../../src/time/zones.js";
import { classes, once, weekly } from "../support/classes.js";
import { at, SHELL } from "../support/test-site.js";

const NEW_YORK = "America/New_York";
const inUtc = (instant) => new Date(instant).toISOString().slice(0, 16);

describe.for(["UTC", "America/Los_Angeles", "Australia/Lord_Howe"])("on a server whose TZ is %s", (zone) => {
	beforeAll(() => {
		vi.stubEnv("TZ", zone);
		expect(machineTimeZone()).toBe(zone);
	});
	afterAll(() => vi.unstubAllEnvs());

	function world(home = NEW_YORK) {
		const site = classes({ settings: "reservations.days_ahead = 400\nsign_in.lifetime_hours = 8760" });
		site.sql("update users set time_zone = ?", home);
		const startsOf = (more) => site.hold(more).times.map(({ start }) => inUtc(start));
		const reserve = async (fields) =>
			(await (await site.as(site.ann)).follow("Choose a time", "#image-1")).press("Reserve", fields);
		const booked = () =>
			site.sql('select start, "end" from reservations').map(({ start, end }) => `${inUtc(start)} ${inUtc(end)}`);
		const preview = async (fields) =>
			(await (await site.as(site.tess)).open("/new-block")).press("Preview", {
				name: "Lab",
				image: "Optics",
				seats: 1,
				...fields,
			});
		return { ...site, startsOf, reserve, booked, preview };
	}

	test("a weekly block keeps its wall time in its own zone, and members see it in theirs", async () => {
		const site = world("Europe/Berlin");
		const recurrence = weekly("2031-03-03", "2031-03-10", [1]);
		expect(site.startsOf({ timeZone: NEW_YORK, recurrence })).toEqual(["2031-03-03T14:00", "2031-03-10T13:00"]);
		const ann = await site.as(site.ann);
		expect(ann.text).toContain("Today, 15:00 to 17:00");
		await site.wait(2 * 24 * 60);
		expect((await ann.open("/")).text).toContain("Mon 10 Mar, 14:00 to 16:00");
	});

	test("the form says that a time does not exist, or happens twice, and asks", async () => {
		const site = world();
		expect((await site.reserve({ date: "2031-03-09", time: "02:30" })).text).toContain("There is no 02:30 on that day");
		const ann = await site.reserve({ date: "2031-11-02", time: "01:30" });
		expect([ann.text, site.booked()]).toEqual([expect.stringContaining("01:30 happens twice"), []]);
		await ann.press("Reserve", { occurrence: "second" });
		await site.reserve({ date: "2031-11-02", time: "01:30", occurrence: "first" });
		expect(site.booked()).toEqual(["2031-11-02T06:30 2031-11-02T07:30", "2031-11-02T05:30 2031-11-02T06:30"]);
	});

	test("so does the form for a block", async () => {
		const site = world();
		const tess = await site.preview({ repeats: "list", dates: "2031-03-09 02:30-04:00\n2031-11-02 01:30-03:00" });
		expect(tess.text).toContain("There is no 02:30 on 2031-03-09");
		expect((await tess.press("Preview", { ifMissing: "later" })).text).toContain("01:30 happens twice on 2031-11-02");
		await (await tess.press("Preview", { ifTwice: "second" })).press("Send request");
		expect(
			site
				.admin()
				.blocks.approve(1)
				.times.map(({ start }) => inUtc(start)),
		).toEqual(["2031-03-09T07:30", "2031-11-02T06:30"]);
	});

	test("two hours across either change are two real hours", async () => {
		const site = world();
		expect((await site.reserve({ date: "2031-03-09", time: "01:00", minutes: 120 })).text).toContain("01:00 to 04:00");
		expect((await site.reserve({ date: "2031-11-02", time: "00:30", minutes: 120 })).text).toContain("00:30 to 01:30");
		expect(site.booked()).toEqual(["2031-03-09T06:00 2031-03-09T08:00", "2031-11-02T04:30 2031-11-02T06:30"]);
	});

	test("zones that are not whole hours work, and so does a change of half an hour", () => {
		const site = world();
		expect(site.startsOf({ timeZone: "Asia/Kathmandu", recurrence: once("2031-03-04", "09:00", "10:00") })).toEqual([
			"2031-03-04T03:15",
		]);
		const recurrence = weekly("2031-03-31", "2031-04-07", [1]);
		expect(site.startsOf({ timeZone: "Australia/Lord_Howe", recurrence })).toEqual([
			"2031-03-30T22:00",
			"2031-04-06T22:30",
		]);
		const { days } = site.lab.timetable.openings(site.ann, SHELL, {
			view: "day",
			date: "2031-04-06",
			zone: "Australia/Lord_Howe",
		});
		expect(days[0].openings.slice(2, 6).map(({ time, again }) => `${time}${again ? " again" : ""}`)).toEqual([
			"01:00",
			"01:30",
			"01:30 again",
			"02:00",
		]);
	});

	test("opening hours run across midnight and across the week's end", async () => {
		const site = world("Asia/Kathmandu");
		// From Saturday at 22:00 to Sunday at 02:00, and from Tuesday at 22:00 to Wednesday at 02:00.
		site.sql("update schedules set time_zone = 'Asia/Kathmandu', ranges = '[[0, 120], [4200, 4440], [9960, 10080]]'");
		for (const date of ["2031-03-04", "2031-03-08"]) await site.reserve({ date, time: "23:00", minutes: 180 });
		expect(site.booked()).toEqual(["2031-03-04T17:15 2031-03-04T20:15", "2031-03-08T17:15 2031-03-08T20:15"]);
		expect((await site.reserve({ date: "2031-03-15", time: "23:15", minutes: 180 })).status).toBe(409);
	});

	test("a monthly block's preview shows the months that it skips", async () => {
		const site = world();
		const span = { first: "2031-03-03", last: "2031-07-31", times: "09:00-10:00" };
		const on31st = await site.preview({ ...span, repeats: "monthly-day", day: 31 });
		expect(on31st.text).toMatch(/no such day in April 2031 and June 2031.*31 Mar.*31 May.*31 Jul/);
		const fifth = await site.preview({ ...span, repeats: "monthly-weekday", week: 5, weekday: 2 });
		expect(fifth.text).toMatch(/no such day in March 2031, May 2031 and June 2031.*Tue 29 Apr.*Tue 29 Jul/);
	});

	test("after a day off, no seat is started whose time has passed", async () => {
		const site = world();
		site.hold();
		site.lab.reservations.reserve(site.ann, SHELL, { start: at("16:00") });
		const current = site.lab.reservations.reserve(site.bob, SHELL, { start: at("2031-03-04T09:30") });
		await site.wait(24 * 60);
		expect(site.sql("select reservation_id from seats")).toEqual([{ reservation_id: current.id }]);
		expect([site.host.calls.filter((call) => call.startsWith("start")).length, site.heldSeats()]).toEqual([1, 0]);
	});
});
