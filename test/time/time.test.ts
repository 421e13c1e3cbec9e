import { expect, test } from "vitest";
import { duration, LocalTime } from "../../src/time/words.js";
import { instantsAt, isTimeZone, timeZoneNames } from "../../src/time/zones.js";
import { at, NOW } from "../support/test-site.js";

test.for([
	["America/New_York", "2031-03-09", "02:30", []],
	["America/New_York", "2031-11-02", "01:30", ["2031-11-02T05:30", "2031-11-02T06:30"]],
	["Australia/Lord_Howe", "2031-04-06", "01:45", ["2031-04-05T14:45", "2031-04-05T15:15"]],
	["Asia/Kathmandu", "2031-03-03", "09:00", ["2031-03-03T03:15"]],
])("in %s, %s %s is %j in UTC", ([zone, date, time, instants]) => {
	expect(instantsAt({ date, time }, zone)).toEqual(instants.map(at));
});

test("a zone has a name: an offset would ignore summer time", () => {
	expect(["Europe/Berlin", "UTC", "+01:00", "Berlin", ""].map(isTimeZone)).toEqual([true, true, false, false, false]);
});

test("the zones on offer are all real, and go by their present names", () => {
	expect(timeZoneNames().filter((zone) => !isTimeZone(zone))).toEqual([]);
	expect(timeZoneNames()).toEqual(expect.arrayContaining(["Asia/Kolkata", "Europe/Kyiv"]));
});

test("a period names its days only where they are not obvious", () => {
	const berlin = new LocalTime("Europe/Berlin", NOW);
	expect(berlin.period({ start: at("13:00"), end: at("14:00") })).toBe("Today, 14:00 to 15:00");
	expect(berlin.period({ start: at("22:30"), end: at("23:30") })).toBe("Today, 23:30 to Tue 4 Mar, 00:30");
	expect(berlin.period({ start: at("23:00"), end: at("23:30") })).toBe("Tue 4 Mar, 00:00 to 00:30");
});

test("durations are in words", () => {
	expect([1, 60, 90, 1620].map(duration)).toEqual(["1 minute", "1 hour", "1 hour 30 minutes", "1 day 3 hours"]);
});
