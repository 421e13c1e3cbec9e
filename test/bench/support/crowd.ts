import { expect } from "vitest";
import { write } from "../../../src/db/connection.js";
import { fillCampus } from "../../support/campus.js";
import { realSite } from "../../system/support/carrel.js";

const FORM = { "content-type": "application/x-www-form-urlencoded" };

/** The real server on a campus whose history has been counted, with students who are signed in. */
export async function busyCampus(size, { students = 2000, arrange = (_site) => {}, ...serving } = {}) {
	const site = realSite();
	const cast = fillCampus(site, size);
	site.sql("update reservations set tallied = 1 where ended_at is not null");
	site.sql("update refusals set tallied = 1");
	// Or the time of day would decide how many can book.
	site.sql("update schedules set ranges = '[[480, 10080], [0, 480]]'");
	arrange(site);
	const step = Math.floor(size.users / students) - 1;
	const users = site.sql("select id from users where login like 'student%' and id % ? = 0 limit ?", step, students);
	const signIn = (user) => `VCLAUTH=${site.auth.signIns.start(user, { address: "127.0.0.1", userAgent: "" }).token}`;
	const cookies = write(site.db, () => users.map(signIn));
	site.db.$client.pragma("wal_checkpoint(TRUNCATE)");
	const server = await site.serve(serving);

	/** Loads a student's page, and gives the requests that their browser could make from it. */
	async function visit(cookie, path = "/") {
		const response = await fetch(server.url + path, { headers: { cookie, "accept-encoding": "identity" } });
		const html = await response.text();
		expect(response.status).toBe(200);
		const images = [...html.matchAll(/name="image" value="(\d+)"/g)].map(([, id]) => id);
		const token = /action="\/reserve".*?name="continuation" value="([^"]+)"/.exec(html)?.[1];
		const poll = /hx-get="([^"]+)"/.exec(html)?.[1].replaceAll("&amp;", "&");
		return {
			bytes: Buffer.byteLength(html),
			page: { path, headers: { cookie } },
			poll: { path: poll, headers: { cookie, "hx-request": "true", "hx-target": "div#lab" } },
			reserve: (choice) => ({
				...{ method: "POST", path: "/reserve", headers: { cookie, ...FORM } },
				body: `continuation=${token}&image=${images[choice % images.length]}`,
			}),
		};
	}

	async function visitAll(some = cookies, path = "/") {
		const visits = [];
		for (const cookie of some) visits.push(await visit(cookie, path));
		return visits;
	}

	const count = (condition) => site.sql(`select count(*) as n from reservations where ${condition}`)[0].n;
	return {
		...{ site, server, cast, cookies, signIn, visitAll, count },
		/** Waits until each reservation that has begun has its seat. */
		settled: () =>
			expect
				.poll(() => count(`ended_at is null and ready_at is null and start <= ${Date.now()}`), {
					timeout: 600_000,
					interval: 250,
				})
				.toBe(0),
		/** Ends the reservations that have begun, and waits until their seats have gone. */
		async clear() {
			site.sql("update reservations set connect_by = 1 where ended_at is null and start <= ?", Date.now());
			await expect.poll(() => site.sql("select id from seats").length, { timeout: 600_000, interval: 250 }).toBe(0);
		},
	};
}
