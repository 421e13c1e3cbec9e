import { expect, test } from "vitest";
import { openPeriods } from "../../src/lab/booking/opening-hours.js";
import { at } from "../support/test-site.js";

const stamp = (instant) => new Date(instant).toISOString().slice(5, 16);
const open = (schedule, from, to) =>
	openPeriods({ timeZone: "UTC", closedDates: [], ...schedule }, { start: at(from), end: at(to) }).map(
		({ start, end }) => `${stamp(start)} ${stamp(end)}`,
	);

test("hours follow the wall clock when it changes", () => {
	const schedule = { timeZone: "America/New_York", ranges: [[540, 1020]] };
	expect(open(schedule, "2031-03-02T12:00", "2031-03-09T14:00")).toEqual([
		"03-02T14:00 03-02T22:00",
		"03-09T13:00 03-09T21:00",
	]);
});

test("ranges that touch are joined, across the week's end too", () => {
	const ranges = [
		[0, 120],
		[9960, 10_020],
		[10_020, 10_080],
	];
	expect(open({ ranges }, "2031-03-08T00:00", "2031-03-09T12:00")).toEqual(["03-08T22:00 03-09T02:00"]);
});

test("a closed date is a whole day in the schedule's zone", () => {
	const schedule = { timeZone: "Asia/Kathmandu", ranges: [[0, 5760]], closedDates: ["2031-03-04"] };
	expect(open(schedule, "2031-03-03T12:00", "2031-03-05T12:00")).toEqual([
		"03-01T18:15 03-03T18:15",
		"03-04T18:15 03-05T18:15",
	]);
});
