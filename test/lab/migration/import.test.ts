import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { OPERATOR } from "../../../src/lab/manage/authority.js";
import { importVclSite } from "../../../src/lab/migration/import-vcl.js";
import { Tallier } from "../../../src/lab/reports/tallier.js";
import { HOUR, NO_END } from "../../../src/time/clock.js";
import { tempFolder } from "../../support/folder.js";
import { at } from "../../support/test-site.js";
import { dumpOf, imported, localAuth, state, vclTables } from "../../support/vcl-dump.js";

const client = { address: "127.0.0.1", userAgent: "" };
const site = (more, options?) => imported(dumpOf(vclTables(more)), options);

test("a site comes over under its own ids, with no starter lab and no admin, and can be booked", async () => {
	const { sql, lab, user, report } = await site();
	expect(sql("select id, kind from images")).toEqual([{ id: 21, kind: "booking" }]);
	expect(sql("select id from nodes")).toEqual([{ id: 1 }, { id: 7 }]);
	expect(sql("select login, admin_level from users")).toEqual([{ login: "ann", admin_level: "none" }]);
	expect(lab.reservations.reserve(user(11), 21).computerId).toBe(31);
	expect(Object.fromEntries(report.brought)).toMatchObject({ users: 1, computers: 2, grants: 1 });
});

test("a local password keeps working, and is hashed anew at the first sign-in", async () => {
	const { auth, sql } = await site({ localauth: [localAuth(11, "sämple password")] });
	const hash = () => sql("select hash from local_passwords")[0].hash;
	await expect(auth.local.authenticate("ann", "wrong", client)).rejects.toThrow();
	expect(hash()).not.toMatch(/^\$argon2/);
	for (const _ of [1, 2]) expect((await auth.local.authenticate("ann", "sämple password", client)).id).toBe(11);
	expect(hash()).toMatch(/^\$argon2id/);
});

test("requests keep their ids and their real times, and two on one computer are parted", async () => {
	const request = (id, start, end, stateName = "new") => ({ id, userid: 11, stateid: state(stateName), start, end });
	const requests = [
		request(901, "2031-03-10 09:00:00", "2031-03-10 10:00:00"),
		request(902, "2031-03-10 09:30:00", "2038-01-01 00:00:00"),
		request(903, "2031-03-10 09:45:00", "2031-03-10 10:00:00"),
		request(904, "2031-03-03 04:00:00", "2031-03-03 06:00:00", "inuse"),
		request(905, "2031-03-05 09:00:00", "2031-03-05 10:00:00", "deleted"),
	];
	const reservation = requests.map(({ id }) => ({ id, requestid: id, computerid: 31, imageid: 21 }));
	const serverrequest = [{ requestid: 902, name: "Wiki", logingroupid: 5 }];
	const { sql, report, lab, user } = await site(
		{ request: requests, reservation, serverrequest },
		{ zone: "America/New_York" },
	);
	expect(sql('select id, computer_id, start, "end", name from reservations').map(Object.values)).toEqual([
		[901, 31, at("2031-03-10T13:00"), at("2031-03-10T14:00"), ""],
		[902, 32, at("2031-03-10T13:30"), NO_END, "Wiki"],
		[904, 31, at("09:00"), at("11:00"), ""],
	]);
	expect([...report.leftOut.values()].flatMap(({ names }) => names)).toEqual(["905", "903"]);
	expect(lab.reservations.reserve(user(11), 21, { start: at("15:00") }).id).toBe(906);
});

test("a weekly block holds its seats, and keeps its pattern and its skipped date", async () => {
	const { sql } = await site({
		blockRequest: [
			{
				id: 3,
				name: "Lab",
				imageid: 21,
				numMachines: 2,
				groupid: 5,
				repeating: "weekly",
				ownerid: 11,
				status: "accepted",
			},
		],
		blockTimes: ["04", "11"].map((day, skip) => ({
			id: 60 + skip,
			blockRequestid: 3,
			start: `2031-03-${day} 13:00:00`,
			end: `2031-03-${day} 14:30:00`,
			skip,
		})),
		blockWebDate: [{ blockRequestid: 3, start: "2031-03-04", end: "2031-03-11", days: 4 }],
		blockWebTime: [
			{
				blockRequestid: 3,
				starthour: 1,
				startminute: 0,
				startmeridian: "pm",
				endhour: 2,
				endminute: 30,
				endmeridian: "pm",
			},
		],
	});
	expect(sql("select block_time_id from block_seats")).toEqual(Array(2).fill({ block_time_id: 60 }));
	const [{ recurrence, skipped_dates }] = sql("select * from blocks");
	expect(JSON.parse(recurrence)).toMatchObject({
		repeats: "weekly",
		weekdays: [2],
		times: [{ from: "13:00", to: "14:30" }],
	});
	expect(skipped_dates).toBe('["2031-03-11"]');
});

test("history reaches the statistics", async () => {
	const line = (id, ending, wasavailable = 1) => ({
		...{ id, userid: 11, imageid: 21, computerid: 31, ending, wasavailable },
		...{ start: `2031-02-0${id} 10:00:00`, initialend: `2031-02-0${id} 12:00:00`, finalend: `2031-02-0${id} 11:00:00` },
	});
	const opened = await site({
		log: [line(1, "released"), line(2, "noack"), line(3, "none", 0), { ...line(4, "EOR"), userid: 99 }],
	});
	new Tallier(opened).finish();
	const { reports } = opened.lab.as(OPERATOR);
	const { totals } = reports.statistics({ first: reports.today() - 60, last: reports.today() });
	expect(totals).toMatchObject({ reservations: 2, heldMs: 2 * HOUR, noShows: 1, refused: 1 });
	expect([...opened.report.leftOut.keys()]).toEqual([expect.stringContaining("users who are gone")]);
});

test("a dry run and a failed import leave nothing, and a folder with a site is refused", async () => {
	const folder = join(tempFolder(), "data");
	const dump = dumpOf(vclTables());
	const run = (text, more = {}) => importVclSite(folder, Readable.from([Buffer.from(text)]), { zone: "UTC", ...more });
	expect((await run(dump, { dryRun: true })).brought.get("images")).toBe(1);
	await expect(run(dump.slice(0, -20))).rejects.toThrow("cut off");
	expect(existsSync(folder)).toBe(false);
	await run(dump);
	const files = readdirSync(folder);
	await expect(run(dump)).rejects.toThrow("already holds a site");
	expect(readdirSync(folder)).toEqual(files);
});
