import { expect, test } from "vitest";
import { Chance } from "../../../src/demo/chance.js";
import { DAY, HOUR, MINUTE } from "../../../src/time/clock.js";
import { days, labWithHistory } from "../../support/history.js";
import { at } from "../../support/test-site.js";

const FIRST = at("2030-09-01T00:00");
const DAYS = 80;
const SLOT = 15 * MINUTE;

/** Random history, counted in steps of random size while it is still being written, in no order of time. */
function randomLab(zone, seed) {
	const site = labWithHistory({ zone });
	const chance = new Chance(seed);
	const { ann, bob, ada } = site;
	site.insert("images", { name: "other", prettyname: "Other", kind: "sandbox" });
	site.sql("update users set affiliation_id = ? where id = ?", site.insert("affiliations", { name: "Other" }), ada.id);
	const groups = { 2: [ann.id, bob.id], 3: [bob.id, ada.id] };
	for (const [id, members] of Object.entries(groups)) {
		site.insert("user_groups", { id, name: `Group ${id}` });
		for (const user_id of members) site.insert("group_members", { group_id: id, user_id });
	}

	for (let count = 0; count < 400; count++) {
		// Half lie on a grid, so that many touch one another, the hour or midnight.
		const grain = chance.pick([1, 30 * MINUTE]);
		const below = (limit) => chance.below(limit / grain) * grain;
		const start = FIRST + chance.below(DAYS) * DAY + below(DAY);
		const [user, image_id] = [chance.pick([ann, bob, ada]), chance.pick([1, 2])];
		const ending = chance.pick(["finished", "released", "unclaimed", "failed", "withdrawn", "cancelled"]);
		const length = ending === "cancelled" ? -HOUR : below(chance.pick([HOUR, 6 * HOUR, 6 * HOUR, 4 * DAY]));
		const ready_at = ending === "failed" ? null : start + chance.below(chance.pick([3000, 20 * MINUTE]));
		site.used(user, start, start + length, { image_id, ending, ready_at, lead_id: count % 9 === 8 ? 1 : null });
		if (count % 4 === 0) site.refused(user, start, chance.pick(["full", "closed", "too-long"]), image_id);
		if (count % 5 === 0) site.tallier.step(1 + chance.below(40));
	}
	const subjects = [
		["site", 0, () => true],
		...[1, 2].map((id) => ["image", id, (row) => row.image_id === id]),
		...[2, 3].map((id) => ["group", id, (row) => groups[id].includes(row.user_id)]),
		...[1, 2].map((id) => ["affiliation", id, (row) => (row.user_id === ada.id) === (id === 2)]),
	];
	return { site, chance, subjects };
}

/** What the wall clock shows in each quarter of an hour, by Intl alone. */
function slotsIn(timeZone) {
	const { format } = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
	return Array.from({ length: ((DAYS + 10) * DAY) / SLOT }, (_, index) => {
		const start = FIRST - 2 * DAY + index * SLOT;
		const [date, time] = format(start).split(" ");
		return { start, end: start + SLOT, date, weekday: (new Date(date).getUTCDay() + 6) % 7, hour: +time.slice(0, 2) };
	});
}

function naive(allReservations, allRefusals, slots) {
	const [from, to] = [slots[0].start, slots.at(-1).end];
	const held = allReservations.filter((row) => row.ending !== "cancelled");
	const counted = held.filter((row) => row.lead_id === null && row.start >= from && row.start < to);
	const waits = counted.filter((row) => row.ready_at !== null).map((row) => row.ready_at - row.start);
	const refusals = allRefusals.filter((row) => row.at >= from && row.at < to);
	const week = Array.from({ length: 7 }, () => Array(24).fill(0));
	for (const { start, end, weekday, hour } of slots) {
		const near = held.filter((row) => row.start < end && row.ended_at > start);
		for (const moment of near.map((row) => Math.max(start, row.start))) {
			const inUse = near.filter((row) => row.start <= moment && moment < row.ended_at).length;
			week[weekday][hour] = Math.max(week[weekday][hour], inUse);
		}
	}
	const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
	const totals = {
		reservations: counted.length,
		heldMs: sum(held.map((row) => Math.max(0, Math.min(row.ended_at, to) - Math.max(row.start, from)))),
		peak: Math.max(...week.flat()),
		noShows: counted.filter((row) => row.ending === "unclaimed").length,
		failed: counted.filter((row) => row.ending === "failed").length,
		readied: waits.length,
		waitedMs: sum(waits),
		refused: refusals.length,
		turnedAway: refusals.filter((row) => row.reason === "full").length,
	};
	return { totals, week, waits, refusals };
}

// In these 80 days, Lord Howe moves its clocks by half an hour, and Havana's go back to midnight.
test.for(["UTC", "America/New_York", "Asia/Kathmandu", "Australia/Lord_Howe", "America/Havana", "America/Santiago"])(
	"in %s, every figure is what a naive count of random history gives",
	(zone) => {
		const { site, chance, subjects } = randomLab(zone, zone.length);
		const [reservations, refusals] = ["reservations", "refusals"].map((table) => site.sql(`select * from ${table}`));
		const slots = slotsIn(zone);
		const dates = [...new Set(slots.map(({ date }) => date))].slice(1, -1);
		const ranges = [[dates[0], dates.at(-1)], ...[1, 2, 3].map(() => [chance.pick(dates), chance.pick(dates)].sort())];

		for (const [first, last] of ranges) {
			const range = days(first, last);
			const slotsOf = (part) =>
				slots.filter(({ date }) => days(date).first >= part.first && days(date).last <= part.last);
			const within = slotsOf(range);
			for (const [scope, subjectId, isIts] of subjects) {
				const expected = naive(reservations.filter(isIts), refusals.filter(isIts), within);
				const { totals, week, waits, reasons, series } = site.statistics(range, { scope, subjectId });
				expect({ totals, week }, `${scope} ${subjectId}, ${first} to ${last}`).toEqual({
					totals: expected.totals,
					week: expected.week,
				});
				for (const { from, below = Infinity, count } of waits) {
					expect(count).toBe(expected.waits.filter((wait) => wait >= from && wait < below).length);
				}
				const codes = reasons.flatMap(({ code, count }) => Array(count).fill(code));
				expect(codes.sort()).toEqual(expected.refusals.map(({ reason }) => reason).sort());

				if (scope === "site") {
					const bar = chance.pick(series);
					expect(bar).toMatchObject(naive(reservations, refusals, slotsOf(bar)).totals);
				} else {
					const row = site.reports.breakdown(range, scope, {}).items.find(({ id }) => id === subjectId);
					expect(row ?? totals).toMatchObject(expected.totals);
					expect(row === undefined).toBe(Object.values(expected.totals).every((figure) => figure === 0));
				}
			}
		}
	},
);
