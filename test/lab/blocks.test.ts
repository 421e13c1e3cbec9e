import { describe, expect, test } from "vitest";
import { classes, once, weekly } from "../support/classes.js";
import { at, thrownBy } from "../support/test-site.js";

const attend = (site, user, block) => site.lab.classes.attend(user, block.times[0].id);

describe("asking for a block", () => {
	test("holds nothing until staff approve, and then holds every time", () => {
		const site = classes();
		const { id, state } = site
			.teacher()
			.blocks.request(site.plan({ recurrence: weekly("2031-03-04", "2031-03-31", [2, 4]) }));
		expect([state, site.heldSeats()]).toEqual(["requested", 0]);
		expect(site.refused(() => site.teacher().blocks.approve(id))).toBe("forbidden");
		site.admin().blocks.approve(id);
		expect(site.heldSeats()).toBe(8 * 2);
	});

	test("a refusal needs a reason, which the teacher sees", async () => {
		const site = classes();
		const { id } = site.teacher().blocks.request(site.plan());
		const ada = await (await site.as(site.ada)).open(`/block?id=${id}`);
		expect((await ada.press("Refuse")).text).toContain("Say why you refuse it");
		await ada.press("Refuse", { reason: "Exams that week" });
		expect((await (await site.as(site.tess)).open(`/block?id=${id}`)).text).toContain("From staff: Exams that week");
	});

	test("the preview names each time that does not fit, keeps nothing, and saving leaves those out", async () => {
		const site = classes();
		for (const user of [site.ann, site.bob]) site.reserve(user, "2031-03-11T09:30");
		const tess = await (await site.as(site.tess)).open("/new-block");
		const form = { name: "Optics lab", image: "Optics", seats: 2, weekdays: 2, times: "9:00-11:00" };
		await tess.press("Preview", { ...form, first: "2031-03-04", last: "2031-03-25", skippedDates: "2031-03-18" });
		expect(tess.text).toMatch(
			/Tue 4 Mar.*Fits.*Tue 11 Mar.*Does not fit.*Only 1 of 2 seats.*Tue 18 Mar.*Skipped.*Tue 25 Mar.*Fits/,
		);
		expect(site.sql("select * from blocks")).toEqual([]);
		await tess.press("Send request without 1 date");
		expect(
			site
				.admin()
				.blocks.approve(1)
				.times.map(({ seats }) => seats),
		).toEqual([2, 0, 0, 2]);
	});

	test("is for a group that one manages, and only its people see it", () => {
		const site = classes();
		const { id } = site.hold();
		expect(site.refused(() => site.teacher().blocks.request(site.plan({ groupId: 1 })))).toBe("forbidden");
		expect(site.refused(() => site.lab.as(site.ann).blocks.request(site.plan()))).toBe("forbidden");
		expect(site.refused(() => site.lab.as(site.ann).blocks.get(id))).toBe("forbidden");
		expect(site.refused(() => site.lab.as(site.ann).blocks.classrooms.get(1))).toBe("forbidden");
	});

	test("a change that asks for more waits for approval, and one that asks for less does not", () => {
		const site = classes();
		const { id } = site.hold();
		expect(site.teacher().blocks.change(id, site.plan({ seats: 3 })).pending.seats).toBe(3);
		expect(site.heldSeats()).toBe(2);
		expect(site.teacher().blocks.change(id, site.plan({ seats: 1 })).pending).toBeNull();
		expect(site.heldSeats()).toBe(1);
	});
});

describe("a block's seats", () => {
	test("are kept from others, ready before the class, and a member's with one click", async () => {
		const site = classes({ computers: 2 });
		site.hold();
		expect(site.refused(() => site.reserve(site.ada, "12:30"))).toBe("full");
		await site.wait(110);
		expect(site.sql("select phase, reservation_id from seats")).toEqual(
			Array(2).fill({ phase: "running", reservation_id: null }),
		);
		const warm = site.sql("select name from seats").map(({ name }) => name);
		await site.wait(10);
		const ann = await (await site.as(site.ann)).press("Take my seat");
		expect(ann.text).toContain("You have your seat: Today, 12:00 to 14:00.");
		await site.wait(0);
		expect(warm).toContain(site.lab.seats.forOwner(site.ann, 1).name);
	});

	test("never count against their members in a cap", () => {
		const site = classes();
		site.sql("update images set max_concurrent = 2 where id = ?", site.image.id);
		const block = site.hold();
		attend(site, site.ann, block);
		site.lab.reservations.reserve(site.bob, site.image.id, { start: at("12:00"), minutes: 60 });
		expect(site.heldSeats()).toBe(0);
		expect(site.refused(() => site.lab.reservations.reserve(site.tess, site.image.id, { start: at("12:00") }))).toBe(
			"full",
		);
	});

	test("use none of a member's weekly hours", () => {
		const site = classes();
		site.join(site.ann, { weekly_hours: 1 });
		attend(site, site.ann, site.hold());
		expect(site.lab.environments.allowance(site.ann).minutesLeft).toBe(60);
	});

	test("go back to everyone if unclaimed, and to the class if given up before then", async () => {
		const site = classes({ computers: 2 });
		const block = site.hold();
		site.lab.reservations.end(site.ann, attend(site, site.ann, block).id);
		await site.wait(134);
		expect(site.heldSeats()).toBe(2);
		expect(site.refused(() => site.reserve(site.ada))).toBe("full");
		await site.wait(1);
		site.reserve(site.ada);
		expect(attend(site, site.ann, block).end).toBe(at("14:00"));
		expect(site.refused(() => attend(site, site.bob, block))).toBe("full");
	});

	test("take their members along when the class moves, and let them go when it is cancelled", () => {
		const site = classes();
		const block = site.hold();
		const seat = attend(site, site.ann, block);
		site.admin().blocks.change(block.id, site.plan({ recurrence: once("2031-03-04", "15:00", "16:00") }));
		expect(site.row(seat)).toMatchObject({ start: at("2031-03-04T15:00"), ended_at: null });
		site.teacher().blocks.cancel(block.id);
		expect([site.row(seat).ending, site.heldSeats()]).toEqual(["withdrawn", 0]);
	});

	test.for(["images", "userGroups"])("are freed when their block loses one of its %s", (kind) => {
		const site = classes();
		site.hold();
		const [things, { id }] = [site.admin()[kind], kind === "images" ? site.image : site.group];
		expect(things.dependents(id)).toContain("The block Optics lab will be cancelled.");
		things.delete(id, things.dependents(id));
		expect([site.admin().blocks.get(1).state, site.heldSeats()]).toEqual(["cancelled", 0]);
	});
});

describe("a class", () => {
	async function underWay() {
		const site = classes({ computers: 2 });
		const block = site.hold({ releaseMinutes: null });
		await site.wait(120);
		const seat = await site.connect(site.ann, attend(site, site.ann, block));
		return { ...site, seat, room: () => site.teacher().blocks.classrooms };
	}

	test("shows its teacher who is connected", async () => {
		const site = await underWay();
		const presences = (isIn) =>
			site
				.room()
				.get(1, isIn)
				.people.map(({ name, presence }) => `${name} ${presence}`);
		expect(presences((name) => name === site.seat.name)).toEqual(["ann connected", "bob absent"]);
		expect(presences(() => false)).toEqual(["ann away", "bob absent"]);
	});

	test("is extended as a whole, or not at all", async () => {
		const site = await underWay();
		const ends = () => site.sql('select distinct "end" from holds where block_time_id = 1').map(({ end }) => end);
		site.reserve(site.ada, "14:30");
		expect(thrownBy(() => site.room().extend(1, 45, at("14:00"))).code).toBe("does-not-fit");
		expect(ends()).toEqual([at("14:00")]);
		const tess = await (await site.as(site.tess)).open("/classroom?id=1");
		expect((await tess.press("Extend", { minutes: 30 })).text).toContain("The class is extended until 14:30.");
		expect([ends(), site.heldSeats()]).toEqual([[at("14:30")], 1]);
		expect(thrownBy(() => site.room().extend(1, 5, at("14:00"))).code).toBe("edit-conflict");
	});

	test("can be ended early, which frees all its seats", async () => {
		const site = await underWay();
		await site.wait(20);
		site.room().end(1);
		await site.wait(0);
		expect([site.sql("select * from holds"), site.sql("select * from seats")]).toEqual([[], []]);
		expect(site.room().get(1)).toMatchObject({ phase: "over", people: [{ presence: "left" }, { presence: "absent" }] });
	});
});
