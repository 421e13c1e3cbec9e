import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import Sqlite from "better-sqlite3";
import { expect, test } from "vitest";
import { Chance } from "../../src/demo/chance.js";
import { tempFolder } from "../support/folder.js";
import { Visitor } from "../support/visitor.js";
import { carrel, realSite } from "./support/carrel.js";

const KILLS = Number(process.env.KILLS ?? 10);

/** A site whose seats need no machine, and on which anyone may book any number of them. */
function bookingSite(settings = "") {
	const site = realSite(`limits.at_once = 100\n${settings}`);
	site.moveTo({ host: { backend: "booking" } });
	return site;
}

/** Eight users who book and cancel until the server is gone. `confirmed` gets each id that it gave them. */
function bookers(site) {
	const tokens = Array.from({ length: 8 }, (_, index) =>
		site.auth.apiTokens.make(site.addUser(`user${index}`), { name: "Sample", days: 1 }),
	);
	const confirmed = [];
	async function book({ url }, token) {
		const call = (method, path, body?) =>
			fetch(`${url}/api/v1${path}`, {
				...{ method, body: JSON.stringify(body) },
				headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
			});
		for (const { id } of (await (await call("GET", "/reservations")).json()).items)
			await call("DELETE", `/reservations/${id}`);
		for (;;) {
			const made = await (await call("POST", "/reservations", { imageId: 1, minutes: 60 })).json();
			if (made.id) confirmed.push(made.id);
			else expect(made.status, JSON.stringify(made)).toBe(409);
			if (made.id) await call("DELETE", `/reservations/${made.id}`);
		}
	}
	const untilGone = (error) => expect(error.message).toMatch(/fetch failed|terminated/);
	return { confirmed, run: (server) => Promise.all(tokens.map((token) => book(server, token).catch(untilGone))) };
}

const idsIn = (sqlite) => new Set(sqlite.prepare("select id from reservations").pluck().all());

test(`after each of ${KILLS} kills under load, every confirmed booking is there and the database is sound`, async () => {
	const site = bookingSite("server.requests_per_minute = 1000000");
	const { confirmed, run } = bookers(site);
	const chance = new Chance(1);
	for (let kill = 0; kill < KILLS; kill++) {
		const [server, before] = [await site.serve(), confirmed.length];
		const running = run(server);
		await expect.poll(() => confirmed.length, { interval: 5 }).toBeGreaterThan(before);
		await sleep(chance.below(200));
		await server.stop("SIGKILL");
		await running;

		// A copy, so that it is read from the files alone.
		const copy = tempFolder();
		execFileSync("cp", [join(site.folder, "carrel.db"), join(site.folder, "carrel.db-wal"), copy]);
		const sqlite = new Sqlite(join(copy, "carrel.db"));
		const stored = idsIn(sqlite);
		expect(confirmed.filter((id) => !stored.has(id))).toEqual([]);
		expect([sqlite.pragma("integrity_check", { simple: true }), sqlite.pragma("foreign_key_check")]).toEqual([
			"ok",
			[],
		]);
		sqlite.close();
	}
	expect(new Set(confirmed).size, "no id is given twice").toBe(confirmed.length);
}, 3_600_000);

test("a backup that is made under load restores with all that was confirmed before it", async () => {
	const site = bookingSite("server.requests_per_minute = 1000000");
	const { confirmed, run } = bookers(site);
	const server = await site.serve();
	const running = run(server);
	await expect.poll(() => confirmed.length).toBeGreaterThan(20);
	const [earlier, file, folder] = [[...confirmed], join(tempFolder(), "backup.tar.gz"), join(tempFolder(), "new")];
	await promisify(execFile)(process.execPath, ["bin/carrel.js", "backup", file, "--data", site.folder]);
	expect(await server.stop()).toBe(0);
	await running;

	expect(carrel(["restore", file, "--data", site.folder])).toMatchObject({
		status: 1,
		stderr: expect.stringContaining("--overwrite"),
	});
	expect(carrel(["restore", file, "--data", folder]).status).toBe(0);
	const sqlite = new Sqlite(join(folder, "carrel.db"));
	const stored = idsIn(sqlite);
	sqlite.close();
	expect(earlier.filter((id) => !stored.has(id))).toEqual([]);
});

test("a full disk gives a clear error, and the same form works once there is room", async () => {
	const site = bookingSite();
	const user = site.addUser("ann");
	site.sql("pragma wal_checkpoint(TRUNCATE)");
	const onSmallDisk =
		'cd "$0" && mount -t tmpfs -o size=8m none "$0" && cp -p carrel.db *.toml "$0" && cd "$OLDPWD" && exec "$@"';
	const server = await site.serve({ wrapper: ["unshare", "--mount", "sh", "-c", onSmallDisk, site.folder] });
	const inside = (script) =>
		execFileSync("nsenter", ["--mount", "--target", String(server.pid), "sh", "-c", script, site.folder]);
	const ann = await server.as(user);
	const form = ann.form("Reserve");

	inside('cat /dev/zero >"$0/filler" 2>/dev/null; true');
	await ann.submit(form);
	expect([ann.status, ann.errorCode]).toEqual([507, "disk-full"]);
	inside('rm "$0/filler"');
	await ann.submit(form);
	await expect.poll(async () => (await ann.open("/")).has("Connect")).toBe(true);
});

test("while the database is locked, pages are served and a booking waits, then fails clearly and can be sent again", async () => {
	const site = bookingSite();
	const server = await site.serve();
	const user = site.addUser("ann");
	const [ann, otherTab] = [await server.as(user), await server.as(user)];
	const form = ann.form("Reserve");

	site.sql("begin immediate");
	const booking = ann.submit(form);
	expect((await otherTab.open("/")).status).toBe(200);
	await booking;
	expect([ann.status, ann.errorCode]).toEqual([503, "database-busy"]);

	const again = ann.submit(form);
	await sleep(500);
	site.sql("rollback");
	expect((await again).status).toBe(200);
	expect(site.sql("select * from reservations")).toHaveLength(1);
});

const socketTo = ({ url }) => connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});

test("SIGTERM lets a request that is under way finish, and takes no new one", async () => {
	const site = bookingSite();
	const server = await site.serve();
	const ann = await server.as(site.addUser("ann"));
	const body = String(new URLSearchParams(ann.form("Reserve").fields));
	const socket = socketTo(server);
	const headers = [
		...["POST /reserve HTTP/1.1", "Host: a", `Cookie: VCLAUTH=${ann.cookies.get("VCLAUTH")}`, "Expect: 100-continue"],
		...["Content-Type: application/x-www-form-urlencoded", `Content-Length: ${body.length}`],
	];
	socket.write(`${headers.join("\r\n")}\r\n\r\n`);
	await once(socket, "data");

	const stopped = server.stop();
	await expect.poll(() => fetch(server.url).catch(() => "refused")).toBe("refused");
	socket.write(body);
	expect(String(await once(socket, "data"))).toMatch("HTTP/1.1 303");
	expect(await stopped).toBe(0);
	expect(site.sql("select * from reservations")).toHaveLength(1);
});

test("one connection too many is told so, and is served once another has closed", async () => {
	const server = await realSite("server.most_connections = 100").serve();
	const sockets = Array.from({ length: 100 }, () => socketTo(server));
	await Promise.all(sockets.map((socket) => once(socket, "connect")));
	const visitor = await new Visitor(fetch, server.url).open("/");
	expect([visitor.status, visitor.html]).toEqual([503, expect.stringContaining("too many connections")]);
	for (const socket of sockets) socket.destroy();
	await expect.poll(async () => (await visitor.open("/")).status).toBe(200);
});
