import { expect } from "vitest";
import { classes, once } from "../support/classes.js";
import { keepFile } from "../support/homes.js";
import { at } from "../support/test-site.js";

export const MARKUP = `"'></textarea></script><x-evil onx=1>{{7}}%s'); --`;
export const HOSTILE = [
	MARKUP,
	"a\r\nSet-Cookie: evil=1\u202e\u{1f4a5}",
	"-1",
	"9".repeat(25),
	"__proto__",
	"é".repeat(5000),
	"",
];

/** It asks no other server. */
const METHOD = `[[auth]]
id = "campus"
type = "header"
label = "Campus"
affiliation = "Campus"
trusted_proxies = ["192.0.2.1"]`;

/** Ann, Tess and Ada have things of every kind, with markup in their names. Eve is a student who has nothing. */
export async function scene() {
	const site = classes({ settings: `example.enabled = true\nserver.log_level = "debug"\n${METHOD}` });
	const { ann, bob, ada } = site;
	const eve = site.addUser("eve");
	site.hold({ name: MARKUP, note: "private-note", recurrence: once("2031-03-03", "10:15", "12:00"), seats: 1 });
	site.teacher().blocks.request(site.plan({ recurrence: once("2031-03-05", "12:00", "14:00") }));
	const { id } = site.lab.reservations.reserve(ann, site.image.id, { start: "now", minutes: 60 });
	site.lab.reservations.reserve(bob, 1, { start: site.clock.now() + 86_400_000, minutes: 60 });
	const server = { name: MARKUP, adminGroupId: null, loginGroupId: null };
	site.lab.reservations.reserve(ada, 1, { server, minutes: 60 });
	keepFile(site, ann, "private-file");
	const [start, end] = [at("2031-04-01T10:00"), at("2031-04-01T12:00")];
	site.sql("insert into maintenance_windows values (1, ?, ?, ?, 999, 0)", start, end, MARKUP);
	site.sql("insert into announcements values (1, 0, ?, ?, 1)", end, MARKUP);
	await site.wait(0);
	site.sql(
		"update users set first_name = ?, email = 'private-' || login || '@example.edu' where id <> ?",
		MARKUP,
		eve.id,
	);
	site.sql("update images set description = ?", MARKUP);
	site.sql("update computers set connection_notes = ?", MARKUP);

	const secrets = new Set([site.lab.seats.forOwner(ann, id).password, site.secrets.key]);
	const kinds = { visitor: undefined, outsider: eve, student: ann, teacher: site.tess, admin: ada };
	const closed = ["private-note", "private-file", "private-ann", "private-bob", ...secrets];
	const tables = site.sql("select name from sqlite_schema where type = 'table' and sql not like '%virtual%'");
	const passing = /^(sqlite_|user_search|continuations|sign_ins|computer_changes|seats$|site$)/;
	const isEves = (row) => [row.user_id, row.actor_id].includes(eve.id) || row.login === "eve";
	const othersThings = () =>
		JSON.stringify(
			tables.flatMap(({ name }) =>
				passing.test(name) ? [] : site.sql(`select * from ${name}`).filter((row) => !isEves(row)),
			),
		);

	const faults = new Set();
	return {
		...{ site, kinds, secrets },
		/** Notes what is wrong with an answer. */
		check(kind, what, response, text) {
			const isPage = /html|svg/.test(response.headers.get("content-type") ?? "");
			const wrong = [
				response.status >= 500 && `${response.status} ${site.logs.findLast(({ err }) => err)?.err.stack.slice(0, 400)}`,
				isPage && text.includes("<x-evil") && "markup",
				response.headers.getSetCookie().some((cookie) => cookie.startsWith("evil")) && "header",
				["visitor", "outsider"].includes(kind) && closed.find((secret) => text.includes(secret)),
				text.includes(site.secrets.key) && "the key",
			];
			for (const fault of wrong.filter(Boolean)) faults.add(`${what}: ${fault}`);
		},
		/** Does some work, and takes back all that it wrote. An outsider's must have changed nothing of anyone else's. */
		async undoing(kind, what, work) {
			const before = kind === "outsider" && othersThings();
			site.sql("savepoint trial");
			await work();
			if (before && before !== othersThings()) faults.add(`${what}: changed what is another's`);
			site.db.$client.exec("rollback to trial; release trial");
		},
		expectNoFault() {
			expect([...faults]).toEqual([]);
			const log = JSON.stringify(site.logs);
			expect([...secrets].filter((secret) => log.includes(secret))).toEqual([]);
		},
	};
}
