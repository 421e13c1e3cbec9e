import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tempFolder } from "../support/folder.js";
import { Visitor } from "../support/visitor.js";
import { carrel, connectDetails, realSite, takeSeat } from "./support/carrel.js";
import { ssh } from "./support/openssh.js";

describe("under load", () => {
	test("50 requests at once for 10 seats give exactly 10 reservations, and 10 working seats", async () => {
		const site = realSite();
		const server = await site.serve();
		const users = Array.from({ length: 50 }, (_, number) => site.addUser(`student-${number}`));
		const visitors = await Promise.all(users.map(server.as));
		await Promise.all(visitors.map((visitor) => visitor.press("Reserve")));

		expect(visitors.map(({ status }) => status).sort()).toEqual([...Array(10).fill(200), ...Array(40).fill(409)]);
		expect(site.sql("select count(*) as made, count(distinct computer_id) as computers from reservations")).toEqual([
			{ made: 10, computers: 10 },
		]);
		const winners = visitors.filter(({ status }) => status === 200);
		const names = await Promise.all(
			winners.map(async (winner) => (await ssh(await connectDetails(winner), "hostname")).stdout),
		);
		expect(new Set(names).size).toBe(10);
	});

	test("eight simultaneous submits of one form give one reservation", async () => {
		const site = realSite("limits.at_once = 10");
		const ann = await (await site.serve()).as(site.addUser("ann"));
		const form = ann.form("Reserve");
		await Promise.all(Array.from({ length: 8 }, () => ann.submit(form)));
		expect(site.sql("select * from reservations")).toHaveLength(1);
	});
});

test("oversized and malformed requests get a 4xx without being read to their end", async () => {
	const server = await realSite().serve();
	const post = "POST /sign-in HTTP/1.1\r\nHost: a\r\nContent-Type: application/x-www-form-urlencoded\r\n";
	const requests = [
		[`${post}Content-Length: 9999999999\r\n\r\nlogin=`, 413],
		[`${post}Transfer-Encoding: chunked\r\n\r\n20000\r\n${"a".repeat(0x20000)}\r\n`, 413],
		[`${post}Content-Length: -1\r\n\r\n`, 400],
		[`GET /?q=${"a".repeat(20_000)} HTTP/1.1\r\nHost: a\r\n\r\n`, 431],
		["GET / HTTP/1.1\r\nHost: a b\r\n\r\n", 400],
		["GET /%zz HTTP/1.1\r\nHost: a\r\nCookie: VCLAUTH=%E0%A4%A; =;\r\n\r\n", 404],
		["GET /selectauth HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n", 405],
		["TRACE / HTTP/1.1\r\nHost: a\r\n\r\n", 405],
		["nonsense\r\n\r\n", 400],
	];
	for (const [request, status] of requests) {
		const socket = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
		socket.write(request);
		expect(String(await once(socket, "data")), request.slice(0, 60)).toMatch(`HTTP/1.1 ${status}`);
		socket.destroy();
	}
	expect(await (await fetch(`${server.url}/healthz`)).text()).toBe("ok\n");
	expect(server.log).not.toContain('"level":50');
});

test.for(["SIGTERM", "SIGKILL"])("a seat, its files and its programs survive %s and a restart", async (signal) => {
	const site = realSite();
	const ann = site.addUser("ann");
	const first = await site.serve();
	const seat = await takeSeat(await first.as(ann));
	await ssh(seat, "echo kept > note; setsid -f sleep 999 &>/dev/null");
	expect(await first.stop(signal)).toBe(signal === "SIGTERM" ? 0 : null);

	const again = await connectDetails(await (await site.serve()).as(ann));
	expect(again.password).toBe(seat.password);
	expect((await ssh(again, "cat note; cat /proc/[0-9]*/comm | grep sleep")).stdout).toBe("kept\nsleep\n");
});

test("stopping npm start stops the server", async () => {
	const { folder } = realSite();
	const npm = spawn("npm", ["start", "--silent", "--", "--data", folder, "--port", "0", "--ssh-port", "0"]);
	const url = /http\S+/.exec(await once(npm.stdout, "data"))[0];
	npm.kill();
	await once(npm, "close");
	await expect(fetch(url)).rejects.toThrow();
});

test("a site with a new database leaves other seats alone", async () => {
	const site = realSite();
	const seat = await takeSeat(await (await site.serve()).as(site.addUser("ann")));
	await realSite().serve();
	expect((await ssh(seat, "echo alive")).stdout).toBe("alive\n");
});

test("with namespaces switched off, the site starts and says why there are no seats, and what to do", async () => {
	const site = realSite();
	const switchOff = 'echo 0 >/proc/sys/user/max_user_namespaces; exec "$@"';
	const server = await site.serve({ wrapper: ["unshare", "--map-root-user", "sh", "-c", switchOff, "sh"] });
	const advice = /User namespaces are switched off.*sysctl user.max_user_namespaces/;
	expect(server.greeting).toMatch(advice);
	expect((await server.as(site.addUser("ann"))).text).toMatch(advice);
});

describe("the command line", () => {
	test("sets up a private folder on first use, and adds a user who can sign in to a running site", async () => {
		const folder = join(tempFolder(), "new");
		expect(carrel(["user", "add", "ada", "--admin", "--password-stdin", "--data", folder], "long enough").status).toBe(
			0,
		);
		expect(readdirSync(folder).sort()).toEqual(["carrel.db", "carrel.toml", "secrets.toml"]);
		expect(statSync(folder).mode & 0o777).toBe(0o700);

		const site = realSite();
		const server = await site.serve();
		const add = (login, password) =>
			carrel(["--data", site.folder, "user", "add", login, "--password-stdin"], password);
		expect(add("Ann", "\ufeff pass word \r\n").stdout).toBe("Added ann.\n");
		expect((await new Visitor(fetch, server.url).signIn("ann", " pass word ")).has("Reserve")).toBe(true);
		expect(add("ANN", "long enough")).toMatchObject({
			status: 1,
			stderr: "carrel: There is already a user named ann.\n",
		});
		expect(add("bob", "short")).toMatchObject({ status: 1, stderr: expect.stringContaining("at least 8 characters") });
	});

	test("refuses to serve with a wrong setting, a port in use or a folder in use, and names the cause", async () => {
		const site = realSite();
		const server = await site.serve();
		const serve = (folder, port = "0") => carrel(["serve", "--data", folder, "--port", port, "--ssh-port", "0"]);
		const refusals = [
			[serve(tempFolder('[server]\nport = "x"')), "server.port must be a whole number"],
			[serve(tempFolder(), new URL(server.url).port), "is in use. Choose another with --port"],
			[serve(site.folder), "Another Carrel is already serving"],
		];
		for (const [result, cause] of refusals) {
			expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
			expect(result.stderr).not.toContain("    at ");
		}
	});
});
