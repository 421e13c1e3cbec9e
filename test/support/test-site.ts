import { hashSync } from "@node-rs/argon2";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { createApp } from "../../src/app.js";
import { assemble } from "../../src/assembly.js";
import { write } from "../../src/db/connection.js";
import { bookingOnly } from "../../src/machines/booking-only.js";
import { siteMap } from "../../src/sections/index.js";
import { openSite } from "../../src/site.js";
import { Registry } from "../../src/web/registry.js";
import { FaultyHost } from "./faulty-host.js";
import { tempFolder } from "./folder.js";
import { Visitor } from "./visitor.js";

export const PASSWORD = "sample password";
/** At the lowest cost, which the hash itself records. */
export const PASSWORD_HASH = hashSync(PASSWORD, { memoryCost: 8, timeCost: 1 });

/** Where every test's clock starts: a Monday. */
export const NOW = Date.parse("2031-03-03T10:00:00Z");

/** An instant in UTC: "14:30" is on the day that the clock starts. */
export const at = (time) => Date.parse(`${time.includes("T") ? time : `2031-03-03T${time}`}Z`);

/** The starter lab's image. */
export const SHELL = 1;

/**
 * A new site with the starter lab, on a real database, with a clock that the test turns.
 * Ann and Bob are students, and Ada is an admin.
 */
export function testSite({ settings = "", map = siteMap, loadMethod } = {}) {
	const clock = { time: NOW, now: () => clock.time };
	const site = openSite(tempFolder(`site.time_zone = "UTC"\n${settings}`), clock, loadMethod);
	site.db.$client.pragma("synchronous = OFF");
	// The clock stands still, so all of a test's requests fall into one minute.
	if (!settings.includes("requests_per_minute")) site.settings.server.requests_per_minute = Infinity;

	const logs = [];
	const log = pino({ level: "debug" }, { write: (line) => logs.push(JSON.parse(line)) });
	const host = new FaultyHost();
	/** By the id of a place, such as "host 3". Any other place gets `host`. */
	const otherHosts = {};
	const backends = async ({ id, backend }) => (backend === "booking" ? bookingOnly : (otherHosts[id] ?? host));
	const { services, reconciler } = assemble(site, log, backends);
	const registry = new Registry(map, site.settings);
	const app = createApp(services, registry);
	onTestFinished(async () => {
		await reconciler.close();
		site.close();
	});

	const addUser = (login, adminLevel = "none") => site.auth.local.add({ login, adminLevel, hash: PASSWORD_HASH });
	const visitor = () => new Visitor(app.request);
	return {
		...site,
		...{ services, reconciler, registry, app, host, otherHosts, backends, log, logs, addUser, visitor },
		ann: addUser("ann"),
		bob: addUser("bob"),
		ada: addUser("ada", "full"),

		/** Runs SQL, to arrange what the test is not about or to look behind the lab's back. */
		sql(text, ...parameters) {
			const statement = site.db.$client.prepare(text);
			return statement.reader ? statement.all(...parameters) : Number(statement.run(...parameters).lastInsertRowid);
		},
		/** The token for an offer that no page has made. */
		offer: (user, mode, data?, options?) =>
			write(site.db, () => services.continuations.offer(user.id, mode, data, options)),
		/** How many rows have been written so far. */
		writes: () => site.db.$client.prepare("select total_changes()").pluck().get(),
		/** Turns the clock, and lets the reconciler catch up. */
		async wait(minutes) {
			clock.time += Math.round(minutes * 60_000);
			await reconciler.settle();
		},
		/** A browser on the home page, signed in. */
		as: (user) => visitor().signIn(user.login, PASSWORD),
	};
}

/** What a call throws. */
export function thrownBy(call) {
	try {
		call();
	} catch (error) {
		return error;
	}
	throw new Error("Nothing was thrown.");
}
