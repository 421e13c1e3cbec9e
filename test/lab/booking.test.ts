import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { write } from "../../src/db/connection.js";
import { MINUTE } from "../../src/time/clock.js";
import { smallLab } from "../support/small-lab.js";
import { at, NOW, SHELL, thrownBy } from "../support/test-site.js";

describe("reserving", () => {
	test("60 minutes asked at 10:07 are 10:07 to 11:07", () => {
		const { reserve, ann, clock } = smallLab();
		clock.time = at("10:07");
		expect(reserve(ann)).toMatchObject({ start: at("10:07"), end: at("11:07") });
	});

	test("a start that has only just passed means now, and an older one is refused", () => {
		const { reserve, refusal, ann, bob } = smallLab({ computers: 2 });
		expect(reserve(ann, "09:56").start).toBe(NOW);
		expect(refusal(() => reserve(bob, "09:00"))).toBe("in-the-past now+60");
		expect(refusal(() => reserve(bob, "2031-07-01T09:00"))).toBe("too-far-ahead");
	});

	test("the least powerful computer that will do is taken first", () => {
		const { reserve, sql, ann } = smallLab({ computers: 3 });
		sql("update computers set memory_mb = iif(id = 1, 8192, iif(id = 2, 512, 2048))");
		sql("update images set min_memory_mb = 1000");
		expect(reserve(ann).computerId).toBe(3);
	});

	test("a full lab offers the nearest times on both sides, and a shorter one", () => {
		const { reserve, refusal, ann, bob } = smallLab();
		reserve(ann, "14:30");
		expect(refusal(() => reserve(bob, "14:00"))).toBe("full 13:00+60 13:30+60 14:00+30 15:30+60");
		expect(refusal(() => reserve(bob, "14:45"))).toBe("full 13:30+60 15:30+60 16:00+60");
	});

	test("an image's cap holds although computers are free", () => {
		const { reserve, refusal, sql, lab, ann, bob } = smallLab({ computers: 3 });
		sql("update images set max_concurrent = 1");
		expect(lab.environments.list(bob).items[0].free).toBe(1);
		reserve(ann);
		expect(refusal(() => reserve(bob))).toMatch(/^full 11:00\+60/);
	});

	test("a seat that a block holds is not free", () => {
		const { reserve, refusal, sql, ann } = smallLab();
		sql(
			`insert into blocks (name, image_id, owner_id, seats, status, time_zone, recurrence) values ('', 1, 1, 1, 'accepted', 'UTC', '{}')`,
		);
		sql(`insert into block_times (block_id, start, "end") values (1, ?, ?)`, at("10:00"), at("12:00"));
		sql("insert into block_seats (block_time_id, computer_id) values (1, 1)");
		expect(refusal(() => reserve(ann))).toMatch(/^full 12:00\+60/);
	});

	test("a future reservation moves to another computer to make a request fit", () => {
		const { reserve, row, lab, ann, bob, ada, addUser } = smallLab({ computers: 2 });
		const early = reserve(ann, "12:00");
		const placeholder = reserve(ada, "12:30", 120);
		lab.reservations.end(ann, early.id);
		const first = reserve(ann, "11:00");
		expect([first.computerId, placeholder.computerId]).toEqual([1, 2]);

		expect(reserve(bob, "11:30", 120).computerId).toBe(1);
		expect(row(first)).toMatchObject({ computer_id: 2, start: at("11:00") });
		expect(thrownBy(() => reserve(addUser("cy"), "11:30")).code).toBe("full");
	});
});

describe("the gap between reservations", () => {
	test("holds on both sides, and exactly the gap is enough", () => {
		const { reserve, refusal, ann, bob } = smallLab({ gap: 15 });
		reserve(ann, "14:00");
		expect(refusal(() => reserve(bob, "15:14"))).toMatch(/^full 15:15\+60/);
		expect(refusal(() => reserve(bob, "12:46"))).toMatch(/^full .*12:45\+60/);
		expect([reserve(bob, "15:15"), reserve(bob, "12:45")]).toHaveLength(2);
	});

	test("counts from when a user left early, and not at all after a cancellation", async () => {
		const { reserve, refusal, lab, wait, ann, bob } = smallLab({ gap: 15 });
		lab.reservations.end(ann, reserve(ann, "10:05").id);
		const used = reserve(ann);
		await wait(10);
		lab.reservations.end(ann, used.id);
		await wait(0);
		expect(refusal(() => reserve(bob))).toMatch(/^full 10:25\+60/);
	});
});

describe("limits", () => {
	test("are the site's for a user in no group that sets them", () => {
		const { reserve, refusal, join, ann } = smallLab({ computers: 2 });
		join(ann, {});
		expect(refusal(() => reserve(ann, "now", 241))).toBe("too-long now+240");
		reserve(ann, "now", 240);
		expect(refusal(() => reserve(ann))).toMatch(/^too-many 14:00\+60/);
	});

	test("are each the largest among a user's groups, even below the site's", () => {
		const { reserve, refusal, join, ann } = smallLab({ computers: 3 });
		join(ann, { initial_minutes: 30, at_once: 2 });
		join(ann, { initial_minutes: 45, at_once: 0 });
		expect(refusal(() => reserve(ann))).toBe("too-long now+45");
		reserve(ann, "now", 45);
		reserve(ann, "now", 45);
		expect(refusal(() => reserve(ann, "now", 45))).toMatch(/^too-many/);
	});

	test("are lowered by the image's own, for one click and for extensions too", async () => {
		const { refusal, lab, sql, ann } = smallLab();
		sql("update images set max_minutes = 45");
		const { id, end } = lab.reservations.reserve(ann, SHELL);
		expect(end).toBe(at("10:45"));
		expect(refusal(() => lab.reservations.extend(ann, id, 15))).toBe("too-long");
	});
});

describe("opening hours", () => {
	const mondayNineToFive = (site) => site.sql("update schedules set ranges = '[[1980, 2460]]'");

	test("must cover the whole reservation, ends included", () => {
		const site = smallLab();
		mondayNineToFive(site);
		expect(site.refusal(() => site.reserve(site.ann, "16:30"))).toBe("closed 15:00+60 15:30+60 16:00+60 16:30+30");
		expect(site.reserve(site.ann, "16:00").end).toBe(at("17:00"));
	});

	test("lead to the next opening when the day is over", () => {
		const site = smallLab();
		mondayNineToFive(site);
		site.clock.time = at("20:00");
		expect(site.refusal(() => site.reserve(site.ann))).toMatch(/^closed 03-10T09:00\+60/);
		expect(site.lab.environments.list(site.ann).items[0].unavailable.reason).toBe("closed");
	});

	test("stop an extension", () => {
		const site = smallLab();
		mondayNineToFive(site);
		site.clock.time = at("15:30");
		const { id } = site.reserve(site.ann);
		expect(site.refusal(() => site.lab.reservations.extend(site.ann, id, 60))).toBe("closed 16:30+15 16:30+30");
	});
});

describe("extending", () => {
	test("is bounded each time, and in total", () => {
		const { reserve, refusal, lab, ann } = smallLab({ settings: "limits.total_minutes = 330" });
		const { id } = reserve(ann, "now", 240);
		expect(refusal(() => lab.reservations.extend(ann, id, 61))).toBe("too-long 14:00+45 14:00+60");
		expect(lab.reservations.extend(ann, id, 60).end).toBe(at("15:00"));
		expect(lab.reservations.get(ann, id).extensions).toEqual([15, 30]);
		expect(refusal(() => lab.reservations.extend(ann, id, 31))).toMatch(/^too-long/);
	});

	test("keeps the computer, and moves the next reservation if it can", () => {
		const { reserve, row, lab, ann, bob } = smallLab({ computers: 2 });
		const [mine, next] = [reserve(ann), reserve(bob, "11:00")];
		expect(lab.reservations.extend(ann, mine.id, 30).computerId).toBe(next.computerId);
		expect(row(next).computer_id).toBe(2);
	});

	test("is refused if the next reservation has nowhere to go", () => {
		const { reserve, refusal, lab, ann, bob } = smallLab({ gap: 15 });
		const { id } = reserve(ann);
		reserve(bob, "11:30");
		expect(refusal(() => lab.reservations.extend(ann, id, 30))).toBe("full 11:00+15");
	});

	test("does not run into the user's own next reservation", () => {
		const { reserve, refusal, lab, ann } = smallLab({ computers: 2 });
		const { id } = reserve(ann);
		reserve(ann, "11:00");
		expect(refusal(() => lab.reservations.extend(ann, id, 15))).toBe("too-many");
	});
});

describe("changing", () => {
	test("may overlap the old time, and a refusal keeps it", () => {
		const { reserve, row, lab, ann, bob } = smallLab();
		const mine = reserve(ann, "14:00");
		reserve(bob, "16:00");
		lab.reservations.reschedule(ann, mine.id, { start: at("14:30"), minutes: 90 });
		expect(thrownBy(() => lab.reservations.reschedule(ann, mine.id, { start: at("15:30"), minutes: 60 })).code).toBe(
			"full",
		);
		expect(row(mine)).toMatchObject({ start: at("14:30"), end: at("16:00") });
	});

	test("is too late once it has started", () => {
		const { reserve, lab, ann } = smallLab();
		const { id } = reserve(ann);
		expect(thrownBy(() => lab.reservations.reschedule(ann, id, { start: at("14:00"), minutes: 60 })).code).toBe(
			"already-started",
		);
	});
});

test("nobody can touch another's reservation", async () => {
	const { reserve, lab, wait, ann, bob } = smallLab();
	const { id } = reserve(ann);
	await wait(0);
	const attempts = [
		() => lab.reservations.extend(bob, id, 15),
		() => lab.reservations.reschedule(bob, id, { start: "now", minutes: 15 }),
		() => lab.reservations.end(bob, id),
		() => lab.seats.forOwner(bob, id),
	];
	expect(attempts.map((attempt) => thrownBy(attempt).code)).toEqual(Array(4).fill("forbidden"));
});

test("on random calendars, every time that a refusal offers can be booked, and none nearer was passed over", () => {
	const site = smallLab({ computers: 2, gap: 15 });
	site.sql("update schedules set ranges = '[[1980, 2460]]'");
	const users = [site.ann, site.bob, site.ada];
	const request = fc.record({ user: fc.nat(2), quarter: fc.nat(30), minutes: fc.constantFrom(30, 60, 120) });
	const attempt = (user, timing, keep) => {
		site.sql("begin");
		try {
			write(site.db, () => site.lab.reservations.reserve(user, SHELL, timing));
		} catch (error) {
			return error;
		} finally {
			site.sql(keep ? "commit" : "rollback");
		}
	};
	const isFree = (computer, user, start, end) =>
		site.sql(
			`select 1 from holds where (computer_id = :computer and start < :end + 900000 and "end" > :start - 900000) or (user_id = :user and start < :end and "end" > :start)`,
			{ computer, user: user.id, start, end },
		).length === 0;

	let refusals = 0;
	fc.assert(
		fc.property(fc.array(request, { minLength: 10 }), (requests) => {
			site.sql("delete from reservations");
			for (const { minutes, quarter, ...rest } of requests.slice(0, 12)) {
				const [user, wanted] = [users[rest.user], NOW + quarter * 15 * MINUTE];
				const { alternatives } = attempt(user, { start: wanted, minutes }, true) ?? {};
				if (!alternatives) continue;
				refusals++;
				for (const timing of alternatives) expect(attempt(user, timing, false)).toBeUndefined();

				const distances = alternatives
					.filter((timing) => timing.minutes === minutes)
					.map(({ start }) => Math.abs((start === "now" ? NOW : start) - wanted));
				for (let start = NOW; start + minutes * MINUTE <= at("17:00"); start += 15 * MINUTE) {
					const fits = [1, 2].some((computer) => isFree(computer, user, start, start + minutes * MINUTE));
					if (fits) expect(Math.abs(start - wanted)).toBeGreaterThanOrEqual(Math.min(...distances));
				}
			}
		}),
		{ numRuns: 30 },
	);
	expect(refusals).toBeGreaterThan(30);
});

test("a refusal names the image's cap if that is the cause", () => {
	const site = smallLab({ computers: 3, gap: 15 });
	site.sql("update images set max_concurrent = 1");
	site.reserve(site.ann);
	expect(() => site.reserve(site.bob)).toThrow("Linux shell is limited to 1 reservation at once.");
});
