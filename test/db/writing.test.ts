import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { eq, sql } from "drizzle-orm";
import { expect, onTestFinished, test } from "vitest";
import { decodingOnce } from "../../src/db/row-decoding.js";
import { images, reservations, seats, users } from "../../src/db/schema/index.js";
import { writeInTurn } from "../../src/db/write-queue.js";
import { smallLab } from "../support/small-lab.js";

test("writes that come together share a commit, and one that fails takes no other along", async () => {
	const site = smallLab();
	const other = new Sqlite(join(site.folder, "carrel.db"), { readonly: true });
	onTestFinished(() => other.close());
	const committed = () => other.prepare("select login from users where id > 3").pluck().all();
	const add = (login, then = () => {}) =>
		writeInTurn(site.db, () => [site.addUser(login), then()]).then(committed, ({ message }) => message);
	const fail = () => {
		throw new Error("A sample fault");
	};
	const [first, second, third] = await Promise.all([add("cat"), add("dan", fail), add("eve")]);
	expect([first[0], second, third]).toEqual(["cat", "A sample fault", ["cat", "eve"]]);
});

test("rows are decoded just as Drizzle decodes them", async () => {
	const site = smallLab({ computers: 2 });
	site.reserve(site.ann);
	site.reserve(site.bob, "12:00");
	await site.wait(0);
	const query = () =>
		site.db
			.select({
				...{ id: reservations.id, user: users, image: images, seat: { name: seats.name, plan: seats.plan } },
				...{
					flag: sql`ready_at is null`.mapWith(Boolean),
					named: sql`'[1]'`.mapWith(JSON.parse).as("named"),
					bare: sql`null`,
				},
			})
			.from(reservations)
			.innerJoin(users, eq(users.id, reservations.userId))
			.innerJoin(images, eq(images.id, reservations.imageId))
			.leftJoin(seats, eq(seats.reservationId, reservations.id))
			.where(sql`reservations.id >= ${sql.placeholder("from")}`)
			.prepare();
	expect(
		query()
			.all({ from: 1 })
			.map(({ seat }) => seat === null),
	).toEqual([false, true]);
	for (const method of ["all", "get"]) {
		for (const from of [1, 2, 3])
			expect(decodingOnce(query())[method]({ from })).toStrictEqual(query()[method]({ from }));
	}
});
