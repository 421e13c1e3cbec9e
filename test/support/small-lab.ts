import { setImmediate } from "node:timers/promises";
import { at, SHELL, testSite, thrownBy } from "./test-site.js";

const clockTime = (instant) =>
	instant === "now" ? instant : new Date(instant).toISOString().slice(5, 16).replace("03-03T", "");

/** The starter lab, cut down to a few computers, with shorthand for booking. */
export function smallLab({ computers = 1, gap = 0, settings = "" } = {}) {
	const site = testSite({ settings });
	site.sql("update computers set deleted_at = 1 where id > ?", computers);
	site.sql("update hosts set gap_minutes = ?", gap);
	const reserve = (user, start = "now", minutes = 60) =>
		site.lab.reservations.reserve(user, SHELL, { start: start === "now" ? start : at(start), minutes });
	return {
		...site,
		reserve,
		/** A refusal's code, followed by its alternatives as "start+minutes". */
		refusal(call) {
			const { code, alternatives = [] } = thrownBy(call);
			return [code, ...alternatives.map(({ start, minutes }) => `${clockTime(start)}+${minutes}`)].join(" ");
		},
		/** Makes the starter lab one of containers. */
		useContainers() {
			site.sql("update hosts set backend = 'docker', address = '/sample.sock' where id = 1");
			site.sql("update images set kind = 'container'");
			site.sql("update image_revisions set source = 'sample:1'");
		},
		/** Turns the clock, and lets the reconciler go as far as it can while some calls are being held. */
		async nudge(minutes = 0) {
			site.clock.time += Math.round(minutes * 60_000);
			for (let step = 0; step < 8; step++) {
				site.reconciler.pass();
				await setImmediate();
				await setImmediate();
			}
		},
		row: ({ id }) => site.sql("select * from reservations where id = ?", id)[0],
		/** Joins a user to a new group that sets these columns. */
		join(user, limits) {
			const values = { name: crypto.randomUUID(), ...limits };
			const marks = Object.keys(values).map((name) => `:${name}`);
			const group = site.sql(`insert into user_groups (${Object.keys(values)}) values (${marks})`, values);
			site.sql("insert into group_members (user_id, group_id) values (?, ?)", user.id, group);
		},
		/** Waits for a reservation's seat, and connects to it. */
		async connect(user, { id }) {
			await site.wait(0);
			const seat = site.lab.seats.forOwner(user, id);
			site.lab.seats.claim(seat);
			return seat;
		},
	};
}
