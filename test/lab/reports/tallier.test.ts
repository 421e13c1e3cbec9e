import { expect, test } from "vitest";
import { DAY, HOUR, MINUTE } from "../../../src/time/clock.js";
import { days, labWithHistory } from "../../support/history.js";
import { at } from "../../support/test-site.js";

const MARCH = days("2031-03-01", "2031-03-31");

/** The hours of the week in which a seat was in use, as "weekday hour: peak", with Monday as 0. */
const busyHours = ({ week }) =>
	week.flatMap((hours, weekday) => hours.flatMap((peak, hour) => (peak ? `${weekday} ${hour}: ${peak}` : [])));

test.for([
	["America/New_York", "2030-03-10T06:30", ["6 1: 1", "6 3: 1", "6 4: 1"]],
	["America/New_York", "2030-11-03T05:00", ["6 1: 1"]],
	["Australia/Lord_Howe", "2030-10-05T15:00", ["6 1: 1", "6 2: 1", "6 3: 1"]],
	["Asia/Kathmandu", "2030-06-02T17:15", ["0 0: 1", "6 23: 1"]],
])("in %s, two hours from %s UTC are two hours, at their time on the wall clock", ([zone, start, hours]) => {
	const site = labWithHistory({ zone });
	site.used(site.ann, start, at(start) + 2 * HOUR);
	const statistics = site.statistics(days("2030-01-01", "2030-12-31"));
	expect(statistics.totals.heldMs).toBe(2 * HOUR);
	expect(busyHours(statistics)).toEqual(hours);
});

test("real reservations are counted as they end, and a cancelled one never", async () => {
	const site = labWithHistory({ computers: 2 });
	const [anns] = [site.reserve(site.ann), site.reserve(site.bob)];
	expect(site.refusal(() => site.reserve(site.ada))).toMatch(/^full/);
	site.lab.reservations.end(site.ada, site.reserve(site.ada, "14:00").id);
	await site.connect(site.ann, anns);
	expect(site.statistics(MARCH).totals).toMatchObject({ reservations: 0, turnedAway: 1 });

	await site.wait(15);
	await site.wait(45);
	const totals = { reservations: 2, heldMs: 75 * MINUTE, peak: 2, noShows: 1, readied: 2, refused: 1 };
	expect(site.statistics(MARCH).totals).toMatchObject(totals);
});

test("time to ready is that of the first seat, even if another had to follow", async () => {
	const site = labWithHistory();
	const reservation = site.reserve(site.ann);
	site.clock.time += 3000;
	await site.connect(site.ann, reservation);
	await site.wait(20);
	site.lab.ledger.failed(site.sql("select name from seats")[0].name, { kind: "lost", detail: "", blamed: false });
	await site.wait(1);
	await site.connect(site.ann, reservation);
	await site.wait(40);
	expect(site.statistics(MARCH).totals).toMatchObject({ readied: 1, waitedMs: 3000 });
});

test("a reservation that runs for days adds its hours each night, and is counted once at its end", () => {
	const site = labWithHistory();
	const id = site.used(site.ann, "10:00", "2031-03-20T00:00", { ended_at: null, ending: null });
	site.clock.time += 2 * DAY;
	expect(site.statistics(MARCH).totals).toMatchObject({ reservations: 0, heldMs: 38 * HOUR, peak: 1 });
	site.sql("update reservations set ended_at = ?, ending = 'released' where id = ?", site.clock.time, id);
	expect(site.statistics(MARCH).totals).toMatchObject({ reservations: 1, heldMs: 48 * HOUR, peak: 1 });
});

test("a step is bounded, even for a server that ran for years", () => {
	const site = labWithHistory();
	site.used(site.ann, "2027-03-03T10:00", "10:00");
	const before = site.writes();
	site.tallier.step();
	expect(site.writes() - before).toBeLessThan(300);
	expect(site.statistics(days("2027-01-01", "2031-12-31")).totals).toMatchObject({
		reservations: 1,
		heldMs: 1461 * DAY,
	});
});

test("with nothing to count, a step writes nothing", () => {
	const site = labWithHistory();
	site.used(site.ann, "08:00", "09:00");
	site.reserve(site.bob);
	site.tallier.finish();
	const before = site.writes();
	expect(site.tallier.step()).toBe(false);
	expect(site.writes()).toBe(before);
});

test("the figures outlive the rows that they came from, and later ones still add to the peak", () => {
	const site = labWithHistory();
	site.used(site.ann, "08:00", "09:00");
	site.refused(site.ann, "08:30", "full");
	const before = site.statistics(MARCH);
	site.sql("delete from reservations");
	site.sql("delete from users where id = ?", site.ann.id);
	expect(site.statistics(MARCH)).toEqual(before);

	site.used(site.bob, "08:59", "09:30");
	expect(site.statistics(MARCH).totals).toMatchObject({ reservations: 2, peak: 2, refused: 1 });
});

test("in the background, a step that fails counts nothing, and is made good", async () => {
	const site = labWithHistory();
	site.used(site.ann, "08:00", "09:00");
	site.sql("create trigger fault before insert on tallies begin select raise(abort, 'disk full'); end");
	await expect(site.tallier.catchUp()).rejects.toThrow("disk full");

	site.sql("drop trigger fault");
	await site.tallier.catchUp();
	expect(site.reports.statistics(MARCH).totals).toMatchObject({ reservations: 1, peak: 1 });
});
