import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { backendsOf } from "../../../src/assembly.js";
import { openSite } from "../../../src/site.js";
import { tempFolder } from "../../support/folder.js";
import { PASSWORD, PASSWORD_HASH } from "../../support/test-site.js";
import { Visitor } from "../../support/visitor.js";

/** Runs the built command to its end. */
export function carrel(args, input = "") {
	return spawnSync(process.execPath, ["bin/carrel.js", ...args], { input, encoding: "utf8", timeout: 30_000 });
}

/** A data folder, and the real server on it. Whatever they leave running is stopped after the test. */
export function realSite(settings = "") {
	const folder = tempFolder(settings);
	const site = openSite(folder);
	const sandbox = backendsOf(site)({ backend: "sandbox" });
	const servers = [];
	onTestFinished(async () => {
		for (const server of servers) await server.stop("SIGKILL");
		for (const name of await sandbox.list()) await sandbox.stop(name, null, AbortSignal.timeout(10_000));
		site.close();
	});

	return {
		...site,
		sandbox,
		sql(text, ...parameters) {
			const statement = site.db.$client.prepare(text);
			return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
		},
		addUser: (login, adminLevel = "none") => site.auth.local.add({ login, adminLevel, hash: PASSWORD_HASH }),

		/** `wrapper` is a command that the server runs under. */
		async serve({ wrapper = [], port = 0 } = {}) {
			const [command, ...args] = [...wrapper, process.execPath, "bin/carrel.js", "serve", "--data", folder];
			const child = spawn(command, [...args, "--port", String(port), "--ssh-port", "0"]);
			const exited = once(child, "exit");
			const server = {
				pid: child.pid,
				log: "",
				async stop(signal = "SIGTERM") {
					child.kill(signal);
					return (await exited)[0];
				},
			};
			servers.push(server);
			child.stderr.on("data", (text) => {
				server.log += text;
			});
			const failed = exited.then(() => Promise.reject(new Error(`The server stopped: ${server.log}`)));
			const greeting = String(await Promise.race([once(child.stdout, "data"), failed]));
			const url = /running at (\S+)\//.exec(greeting)[1];
			return Object.assign(server, {
				greeting,
				url,
				sshPort: Number(/on port (\d+)/.exec(greeting)[1]),
				setupLink: /\S+setup\S+/.exec(greeting)?.[0],
				as: (user) => new Visitor(fetch, url).signIn(user.login, PASSWORD),
			});
		},
	};
}

/** Reloads the home page until it offers Connect. */
export async function untilReady(visitor, pause = 50) {
	const deadline = Date.now() + 30_000;
	while (!(await visitor.open("/")).has("Connect")) {
		if (Date.now() > deadline) throw new Error(`The seat did not get ready: ${visitor.text}`);
		await new Promise((resolve) => setTimeout(resolve, pause));
	}
}

/** Reserves the first environment, and gives what the connect page then shows. */
export async function takeSeat(visitor) {
	await (await visitor.open("/")).press("Reserve");
	return connectDetails(visitor);
}

/** What the connect page shows, once the seat is ready. */
export async function connectDetails(visitor) {
	await untilReady(visitor);
	const { page } = await visitor.press("Connect");
	return {
		command: page.querySelector("#ssh-command").text,
		password: page.querySelector("#password").text,
		socket: page.querySelector("#terminal").getAttribute("data-socket"),
	};
}

/** Ends the first reservation on the home page. */
export async function endReservation(visitor) {
	await (await (await visitor.open("/")).press("End reservation")).press("End reservation");
}
