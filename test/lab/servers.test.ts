import { describe, expect, test } from "vitest";
import { NO_END } from "../../src/time/clock.js";
import { department } from "../support/department.js";
import { SHELL, thrownBy } from "../support/test-site.js";

describe("a server", () => {
	/** Ada's server, which Ann may log in to. */
	async function running() {
		const site = department();
		const ada = await (await site.as(site.ada)).follow("Choose a time", "#image-1");
		await ada.open(ada.page.querySelector('a[href^="/new-server"]').getAttribute("href"));
		await ada.press("Reserve", { name: "Wiki", logins: "Physics 101" });
		await site.wait(0);
		return { ...site, visitor: ada };
	}

	test("has a name and no end, and lasts with nobody connected", async () => {
		const site = await running();
		expect(site.visitor.text).toContain("Reserved: Today, 10:00, with no end.");
		await site.wait(60 * 24 * 400);
		expect(site.lab.reservations.agenda(site.ada).live).toMatchObject([{ name: "Wiki", end: NO_END, status: "ready" }]);
	});

	test("lets its login group in with passwords of their own, for as long as they are members", async () => {
		const site = await running();
		const { seats, reservations } = site.lab;
		const [own, guest] = [seats.forOwner(site.ada, 1), seats.forOwner(site.ann, 1)];
		expect(guest.password).not.toBe(own.password);
		expect(seats.forPassword(guest.username, guest.password).userId).toBe(site.ann.id);
		expect(seats.forPassword(own.username, guest.password)).toBeUndefined();
		expect(thrownBy(() => seats.forOwner(site.bob, 1)).code).toBe("forbidden");
		expect(thrownBy(() => reservations.end(site.ann, 1)).code).toBe("forbidden");
		const ann = await site.as(site.ann);
		expect([ann.has("Connect"), ann.has("End reservation")]).toEqual([true, false]);
		site.admin().userGroups.setMember(site.group.id, site.ann.id, false);
		expect([seats.isStillOpen(guest), seats.forPassword(guest.username, guest.password)]).toEqual([false, undefined]);
	});

	test("can be given an end, and ended, by its admin group", async () => {
		const site = await running();
		await (await (await site.visitor.open("/")).follow("Change")).press("Save", { admins: "Physics 101", logins: "" });
		const ann = await (await site.as(site.ann)).follow("Change");
		await ann.press("Save", { endDate: "2031-06-01", endTime: "12:00" });
		expect(site.row({ id: 1 }).end).toBe(Date.parse("2031-06-01T12:00Z"));
		expect(site.lab.reservations.end(site.ann, 1)).toBe("released");
	});

	test("that no seat is free for says until when one is", () => {
		const site = department({ computers: 1, gap: 15 });
		site.reserve(site.ann, "14:00");
		const server = { name: "Wiki", adminGroupId: null, loginGroupId: null };
		const reserve = (minutes) => site.lab.reservations.reserve(site.ada, SHELL, { server, minutes });
		expect(thrownBy(() => reserve(Infinity)).message).toMatch(/One is free until .*13:45\./);
		expect(reserve(225).end).toBe(Date.parse("2031-03-03T13:45Z"));
	});

	test("needs its right", () => {
		const site = department();
		const server = { name: "Mine", adminGroupId: null, loginGroupId: null };
		const reserve = (order) => thrownBy(() => site.lab.reservations.reserve(site.ann, SHELL, order)).code;
		expect([reserve({ server, minutes: Infinity }), reserve({ minutes: Infinity })]).toEqual(["no-right", "too-long"]);
	});
});

describe("an image of several machines", () => {
	function cluster(computers) {
		const site = department({ computers });
		site.sql("update images set part_ids = '[1, 1]' where id = ?", site.image.id);
		const live = () => site.sql("select * from reservations where ended_at is null");
		return { ...site, live, book: () => site.lab.reservations.reserve(site.ann, site.image.id) };
	}

	test("is booked all or nothing", () => {
		const site = cluster(3);
		const other = site.reserve(site.bob);
		expect(thrownBy(site.book).code).toBe("full");
		expect(site.live()).toHaveLength(1);
		site.lab.reservations.end(site.bob, other.id);
		site.book();
		expect(new Set(site.live().map((row) => row.computer_id)).size).toBe(3);
	});

	test("names the cap that has room for one of its machines, and not for both", () => {
		const site = cluster(3);
		site.sql("update images set max_concurrent = 1 where id = ?", SHELL);
		expect(site.book).toThrow("Linux shell is limited to 1 reservation at once.");
	});

	test("is one reservation to its user, with a way into each machine, and is extended and ended as one", async () => {
		const site = cluster(3);
		const { id } = site.book();
		await site.wait(0);
		const ann = await site.as(site.ann);
		expect(ann.page.querySelectorAll("#agenda button").filter(({ text }) => text === "Connect")).toHaveLength(3);
		const { end } = site.lab.reservations.extend(site.ann, id + 2, 30);
		expect(site.live().map((row) => row.end)).toEqual([end, end, end]);
		site.lab.reservations.end(site.ann, id);
		await site.wait(0);
		expect([site.live(), site.sql("select * from seats")]).toEqual([[], []]);
	});
});
