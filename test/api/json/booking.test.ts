import { describe, expect, test } from "vitest";
import { apiClient } from "../../support/api-client.js";
import { department } from "../../support/department.js";
import { smallLab } from "../../support/small-lab.js";
import { at, SHELL } from "../../support/test-site.js";

const iso = (time) => new Date(at(time)).toISOString();

function withClients(site = smallLab()) {
	const [ann, bob, ada] = [site.ann, site.bob, site.ada].map((user) => apiClient(site, user));
	return { site, ann, bob, ada };
}

test("a script books, waits, connects, extends and ends, and can still read why it ended", async () => {
	const { site, ann } = withClients();
	const { status, body } = await ann("POST /reservations", { imageId: SHELL, minutes: 30 });
	expect([status, body]).toEqual([
		201,
		{
			...{ id: 1, imageId: SHELL, image: "Linux shell", status: "starting", start: iso("10:00"), end: iso("10:30") },
			...{ server: null, unattended: false, role: "owner", partIds: [], connectBy: null, ending: null, endedAt: null },
		},
	]);
	expect(await ann.refusal("POST /reservations/1/connect")).toBe("409 not-ready");
	await site.wait(0);
	expect((await ann.ok("GET /reservations")).items).toMatchObject([{ id: 1, status: "ready" }]);

	const { ssh } = await ann.ok("POST /reservations/1/connect");
	site.lab.seats.claim(site.lab.seats.forPassword(ssh.username, ssh.password));
	expect(await ann.ok("POST /reservations/1/extend", { minutes: 15 })).toMatchObject({
		status: "in-use",
		end: iso("10:45"),
	});
	for (const verb of ["reboot", "reinstall"]) {
		expect((await ann.ok(`POST /reservations/1/${verb}`)).status).toBe("starting");
		await site.wait(1);
	}

	expect((await ann("DELETE /reservations/1")).status).toBe(204);
	const ended = { status: "ended", ending: "released", endedAt: iso("10:02") };
	expect(await ann.ok("GET /reservations/1")).toMatchObject(ended);
	expect((await ann.ok("GET /reservations")).items).toEqual([]);
	expect((await ann.ok("GET /reservations?past=true")).items).toMatchObject([ended]);
	expect(await ann.refusal("DELETE /reservations/1")).toBe("410 reservation-over");
});

test("asking how to reach a computer that is only booked counts as arriving", async () => {
	const { site, ann } = withClients();
	site.sql("update computers set host_id = 2, connection_notes = 'Room 12'");
	site.reserve(site.ann);
	await site.wait(0);
	expect(await ann.ok("POST /reservations/1/connect")).toEqual({
		methods: [],
		ssh: null,
		computer: "sandbox-01",
		notes: "Room 12",
	});
	expect((await ann.ok("GET /reservations/1")).status).toBe("in-use");
});

test("nobody reads, enters, changes or ends another's reservation", async () => {
	const { site, bob } = withClients();
	await site.connect(site.ann, site.reserve(site.ann));
	const before = site.row({ id: 1 });
	expect(await bob.refusal("GET /reservations/1")).toBe("404 gone");
	for (const [line, body] of [
		["POST /reservations/1/connect"],
		["POST /reservations/1/extend", { minutes: 15 }],
		["POST /reservations/1/reboot"],
		["POST /reservations/1/reinstall"],
		["PATCH /reservations/1", { end: iso("10:30") }],
		["DELETE /reservations/1"],
		["POST /all-reservations/1/extend", { minutes: 15 }],
		["DELETE /all-reservations/1"],
	]) {
		expect(await bob.refusal(line, body), line).toBe("403 forbidden");
	}
	expect(site.row({ id: 1 })).toEqual(before);
	site.lab.reservations.end(site.ann, 1);
	expect(await bob.refusal("GET /reservations/1")).toBe("404 gone");
	expect((await bob.ok("GET /reservations?past=true")).items).toEqual([]);
});

test("a refusal gives times that can be booked as they are, and availability agrees", async () => {
	const { site, bob } = withClients();
	site.reserve(site.ann);
	const { body } = await bob("POST /reservations", { imageId: SHELL, minutes: 60 });
	expect([body.code, body.alternatives[0]]).toEqual(["full", { start: iso("11:00"), minutes: 60 }]);

	const outlook = async (query) =>
		(await bob.ok(`GET /images/1/availability?${query}`)).slots.map(({ free, obstacle }) => `${free} ${obstacle}`);
	expect(await outlook("minutes=60&count=3&stepMinutes=30")).toEqual(["0 full", "0 full", "1 null"]);
	expect(await outlook(`start=${iso("08:00")}`)).toEqual(["0 in-the-past"]);
	expect(await outlook(`start=${iso("12:00")}&minutes=10000`)).toEqual(["1 too-long"]);
	expect((await bob.ok("POST /reservations", { imageId: SHELL, ...body.alternatives[0] })).status).toBe("scheduled");
});

test("a reservation is booked to an end in any offset, and moved; a refused move leaves it", async () => {
	const { site, ann } = withClients();
	site.reserve(site.bob, "16:00");
	const times = async (line, body) => {
		const { start, end } = await ann.ok(line, body);
		return `${start.slice(11, 16)}-${end.slice(11, 16)}`;
	};
	const asked = { imageId: SHELL, start: "2031-03-03T13:00:00+01:00", end: "2031-03-03T07:30:00-05:00" };
	expect(await ann.refusal("POST /reservations", { ...asked, minutes: 5 })).toBe("422 invalid-input end");
	expect(await ann.refusal("POST /reservations", { ...asked, end: iso("11:00") })).toBe("422 invalid-input end");
	expect(await times("POST /reservations", asked)).toBe("12:00-12:30");
	expect(await times("PATCH /reservations/2", { start: iso("14:00") })).toBe("14:00-14:30");
	expect(await times("PATCH /reservations/2", { end: iso("14:45") })).toBe("14:00-14:45");
	expect(await ann.refusal("PATCH /reservations/2", { start: iso("15:30") })).toBe("409 full");
	// The move would fit, but it is not a server.
	expect(await ann.refusal("PATCH /reservations/2", { start: iso("13:00"), server: { name: "A" } })).toBe(
		"403 forbidden",
	);
	expect(await times("GET /reservations/2")).toBe("14:00-14:45");
});

test("a server has no end, and those it is shared with may connect but not end it", async () => {
	const { site, ann, bob, ada } = withClients(department());
	const order = { imageId: SHELL, end: null, server: { name: "Wiki", loginGroupId: site.group.id } };
	expect(await bob.refusal("POST /reservations", order)).toBe("403 no-right");
	expect(await ada.refusal("POST /reservations", { imageId: SHELL, end: null })).toBe("422 too-long");
	expect(await ada.refusal("POST /reservations", { ...order, server: { name: "Wiki", adminGroupId: 999 } })).toMatch(
		/^422/,
	);
	const { id, end, server } = await ada.ok("POST /reservations", order);
	expect([end, server]).toEqual([null, { ...order.server, adminGroupId: null }]);
	await site.wait(0);

	expect((await ann.ok("GET /reservations")).items).toMatchObject([{ id, role: "login" }]);
	const { ssh } = await ann.ok(`POST /reservations/${id}/connect`);
	expect(site.lab.seats.forPassword(ssh.username, ssh.password).userId).toBe(site.ann.id);
	expect(await ann.refusal(`DELETE /reservations/${id}`)).toBe("403 forbidden");
	await ada.ok(`PATCH /reservations/${id}`, { server: { name: "Wiki" } });
	expect((await ann.ok("GET /reservations")).items).toEqual([]);
});

test("someone on the waitlist can leave it, or gets the seat that comes free", async () => {
	const { site, ann, bob, ada } = withClients();
	const join = (client) => client.ok("POST /waitlist", { imageId: SHELL, minutes: 60 });
	expect(await join(ann)).toMatchObject({ entry: null, reservation: { id: 1 } });
	const [first, second] = [await join(ada), await join(bob)];
	expect(second).toMatchObject({ entry: { place: 2, start: null }, reservation: null });
	expect(await bob.refusal(`DELETE /waitlist/${first.entry.id}`)).toBe("404 gone");
	await ada.ok(`DELETE /waitlist/${first.entry.id}`);
	expect((await bob.ok("GET /waitlist")).items).toMatchObject([{ place: 1 }]);
	await ann.ok("DELETE /reservations/1");
	await site.wait(1);
	expect((await bob.ok("GET /reservations")).items).toHaveLength(1);
});

describe("under an idempotency key", () => {
	const key = { "idempotency-key": "sample-key" };
	const count = (site) => site.sql("select * from reservations").length;

	test("requests that are sent again, even at once, book once and get one reply", async () => {
		const { site, ann, bob } = withClients(smallLab({ computers: 3 }));
		const replies = await Promise.all([
			ann("POST /reservations", { imageId: SHELL, minutes: 30 }, key),
			ann("POST /reservations", { minutes: 30, imageId: SHELL }, { "idempotency-key": '"sample-key"' }),
		]);
		expect(replies.map(({ status, body }) => [status, body])).toEqual(Array(2).fill([201, replies[0].body]));
		expect(replies.map(({ headers }) => headers.get("idempotent-replayed"))).toEqual([null, "true"]);
		expect(await ann.refusal("POST /reservations", { imageId: SHELL, minutes: 45 }, key)).toBe("422 key-reused");
		expect(await ann.refusal("POST /reservations/1/extend", { minutes: 30 }, key)).toBe("422 key-reused");
		expect(count(site)).toBe(1);
		expect((await bob.ok("POST /reservations", { imageId: SHELL, minutes: 30 }, key)).id).toBe(2);
	});

	test("a refusal spends nothing, and a key is forgotten after a day", async () => {
		const { site, ann } = withClients();
		const taken = site.reserve(site.bob);
		expect(await ann.refusal("POST /reservations", { imageId: SHELL }, key)).toBe("409 full");
		site.lab.reservations.end(site.bob, taken.id);
		const book = async () => (await ann.ok("POST /reservations", { imageId: SHELL }, key)).id;
		expect(await book()).toBe(2);
		await site.wait(24 * 60 - 1);
		expect(await book()).toBe(2);
		await site.wait(1);
		expect(await book()).toBe(3);
	});

	test("a booking whose key cannot be stored is not made", async () => {
		const { site, ann } = withClients();
		site.sql("create trigger fault before insert on idempotency_keys begin select raise(abort, 'Disk full'); end");
		expect(await ann.refusal("POST /reservations", { imageId: SHELL }, key)).toBe("500 internal");
		expect(await ann.refusal("POST /reservations", { imageId: SHELL }, { "idempotency-key": "" })).toMatch(/^400/);
		expect(count(site)).toBe(0);
	});
});
