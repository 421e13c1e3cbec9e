import { OPERATOR } from "../../src/lab/manage/authority.js";
import { dayOf } from "../../src/lab/reports/days.js";
import { Tallier } from "../../src/lab/reports/tallier.js";
import { smallLab } from "./small-lab.js";
import { at, SHELL } from "./test-site.js";

/** The days between two dates. */
export const days = (first, last = first) => ({ first: dayOf(first), last: dayOf(last) });

/** A small lab in a zone, whose past can be written as an import writes it. */
export function labWithHistory({ zone = "UTC", ...options } = {}) {
	const site = smallLab(options);
	site.settings.site.time_zone = zone;
	const tallier = new Tallier(site);
	const instant = (time) => (typeof time === "string" ? at(time) : time);
	const insert = (table, row) => {
		const names = Object.keys(row);
		return site.sql(
			`insert into ${table} (${names.map((name) => `"${name}"`)}) values (${names.map(() => "?")})`,
			...Object.values(row),
		);
	};
	const { reports } = site.lab.as(OPERATOR);
	return {
		...{ ...site, tallier, reports, insert },
		/** Adds a reservation that is over. */
		used(user, from, to, more = {}) {
			const [start, ended_at] = [instant(from), instant(to)];
			const what = { user_id: user.id, image_id: SHELL, revision_id: 1, computer_id: 1, created_at: start };
			const end = Math.max(start + 1, ended_at);
			return insert("reservations", { ...what, start, end, ready_at: start, ended_at, ending: "finished", ...more });
		},
		refused: (user, when, reason, image_id = SHELL) =>
			insert("refusals", { user_id: user.id, image_id, at: instant(when), reason }),
		/** Counts all that there is to count, and gives the statistics. */
		statistics(range, subject?) {
			tallier.finish();
			return reports.statistics(range, subject);
		},
	};
}
