import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CAMPUS } from "../support/campus.js";
import { Visitor } from "../support/visitor.js";
import { connectDetails } from "../system/support/carrel.js";
import { openSocket } from "../system/support/sockets.js";
import { report } from "./figures.js";
import { busyCampus } from "./support/crowd.js";
import { load, memoryOf } from "./support/load.js";

const [USERS, SEATS, TERMINALS] = [1000, 500, 200];

/** Gives an image a number of computers of its own, on a host. */
function addComputers({ sql }, imageId, hostId, count) {
	const [computers, images] = ["computer", "image"].map(
		(type) => sql("insert into resource_groups (type, name) values (?, ?)", type, `Rush ${imageId}`).lastInsertRowid,
	);
	const join = (group, id) =>
		sql("insert into resource_group_members (group_id, resource_id) values (?, ?)", group, id);
	sql(
		"delete from resource_group_members where resource_id = ? and group_id in (select id from resource_groups where type = 'image')",
		imageId,
	);
	join(images, imageId);
	sql("update images set prettyname = ? where id = ?", `Rush${imageId}`, imageId);
	sql("insert into mappings (image_group_id, computer_group_id) values (?, ?)", images, computers);
	for (const group of [computers, images])
		sql(`insert into attachments (node_id, group_id, rights, cascade) values (2, ?, '["available"]', 0)`, group);
	for (let number = 0; number < count; number++) {
		const values = [`rush${imageId}-${number}`, hostId];
		join(
			computers,
			sql("insert into computers (name, host_id, schedule_id, memory_mb) values (?, ?, 1, 512)", ...values)
				.lastInsertRowid,
		);
	}
}

test("1,000 users click Reserve at once for 500 seats, with 200 terminals open", async () => {
	const [SHELL, PLENTY, SCARCE] = [1, 2, 3];
	const campus = await busyCampus(CAMPUS, {
		arrange(site) {
			site.sql("begin");
			addComputers(site, SHELL, 1, TERMINALS);
			addComputers(site, PLENTY, 2, USERS);
			addComputers(site, SCARCE, 2, SEATS);
			site.sql("update hosts set gap_minutes = 0");
			site.sql("commit");
		},
	});
	const { server, cookies, visitAll, count } = campus;
	await sleep(20_000);
	const idle = memoryOf(server.pid);

	const clicksOn = async (image, some) => (await visitAll(some, `/?q=rush${image}`)).map((visit) => visit.reserve(0));
	const crowd = cookies.slice(0, USERS);
	let inTurn: Awaited<ReturnType<typeof load>>;
	// The first round warms the code up.
	for (const some of [crowd.slice(0, 300), crowd]) {
		inTurn = await load(server, await clicksOn(PLENTY, some), { connections: 1 });
		expect(inTurn.statuses).toEqual({ 303: some.length });
		await campus.settled();
		await campus.clear();
	}

	const typists = cookies.slice(USERS, USERS + TERMINALS);
	expect((await load(server, await clicksOn(SHELL, typists))).statuses).toEqual({ 303: TERMINALS });
	await campus.settled();
	const terminals = [];
	for (const cookie of typists) {
		const visitor = new Visitor(fetch, server.url);
		visitor.cookies.set(...cookie.split("="));
		terminals.push(openSocket(server, visitor, (await connectDetails(visitor)).socket));
	}
	const allAnswer = async (sum) => {
		await expect.poll(() => terminals.filter(({ screen }) => screen === "").length, { timeout: 120_000 }).toBe(0);
		for (const terminal of terminals) terminal.type(`echo $((${sum} - 1 + 1))x\r`);
		await expect.poll(() => terminals.filter(({ screen }) => screen.includes(`${sum}x`)).length).toBe(TERMINALS);
	};
	await allAnswer(41);

	let offered = 0;
	const onResponse = (_status, body) => (offered += Number(body.includes("Join waitlist")));
	const rush = await load(server, await clicksOn(SCARCE, crowd), { connections: USERS, onResponse });
	await campus.settled();
	await allAnswer(42);
	const figures = {
		booked: count(`image_id = ${SCARCE} and ended_at is null and start <= ${Date.now()}`),
		"offered the waitlist": offered,
		"rush ms": Math.round(rush.milliseconds),
		"in turn ms": Math.round(inTurn.milliseconds),
		ratio: +(rush.milliseconds / inTurn.milliseconds).toFixed(2),
		"idle MB": idle,
		"peak MB": memoryOf(server.pid, "VmHWM"),
	};
	report("The rush", { campus: figures });
	expect(rush.statuses).toEqual({ 303: SEATS, 409: USERS - SEATS });
	expect(figures).toMatchObject({ booked: SEATS, "offered the waitlist": USERS - SEATS });
	expect.soft(figures.ratio).toBeLessThanOrEqual(2);
	expect.soft(figures["idle MB"]).toBeLessThanOrEqual(100);
	expect.soft(figures["peak MB"]).toBeLessThanOrEqual(250);
}, 1_800_000);
