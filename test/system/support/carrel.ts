import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { eq, gt } from "drizzle-orm";
import { stringify } from "smol-toml";
import { expect, onTestFinished } from "vitest";
import { backendsOf } from "../../../src/assembly.js";
import { Sealer } from "../../../src/auth/sealer.js";
import { generateHostKey } from "../../../src/config/secrets.js";
import { computers, hosts, imageRevisions, images } from "../../../src/db/schema/index.js";
import { KIND_RUN_BY } from "../../../src/lab/booking/eligibility.js";
import { Sandbox } from "../../../src/machines/sandbox/sandbox.js";
import { openSite } from "../../../src/site.js";
import { siteKey, soon } from "../../machines/contract.js";
import { tempFolder } from "../../support/folder.js";
import { PASSWORD, PASSWORD_HASH } from "../../support/test-site.js";
import { Visitor } from "../../support/visitor.js";

/** Runs the built command to its end. */
export function carrel(args, input = "") {
	return spawnSync(process.execPath, ["bin/carrel.js", ...args], { input, encoding: "utf8", timeout: 30_000 });
}

/** A data folder, and the real server on it. Whatever they leave running is stopped after the test. */
export function realSite(settings = "", moreSecrets = {}, folder = tempFolder(settings)) {
	const secrets = { key: randomBytes(32).toString("hex"), ssh_host_key: generateHostKey(), ssh_client_key: siteKey };
	writeFileSync(join(folder, "secrets.toml"), stringify({ ...secrets, ...moreSecrets }), { mode: 0o600 });
	const site = openSite(folder);
	const backends = backendsOf(site);
	const sandbox = new Sandbox(site);
	const servers = [];
	/** What exists of this site's seats, on all hosts that answer. */
	const existingSeats = async () => {
		const found = [];
		for (const { place } of site.lab.ledger.places()) {
			const provisioner = await backends(place);
			const names = await provisioner.list(AbortSignal.timeout(10_000)).catch(() => []);
			found.push(...names.map((name) => ({ name, stop: () => provisioner.stop(name, null, soon()) })));
		}
		return found;
	};
	onTestFinished(async () => {
		for (const server of servers) await server.stop("SIGKILL");
		for (const seat of await existingSeats()) await seat.stop();
		backends.close();
		site.close();
	});

	return {
		...site,
		sandbox,
		existingSeats,

		/**
		 * Moves the starter lab to a test host: `{ host, source, computerAddresses?, memoryMb? }`, where `host` has the
		 * columns of a host. Its image gets the columns in `image`.
		 */
		moveTo({ host: { tls, ...host }, source = "", computerAddresses, memoryMb = 256 }, image = {}) {
			const { db, secrets } = site;
			const sealed = tls && new Sealer(secrets.key, "lab").seal(JSON.stringify(tls));
			db.update(hosts)
				.set({ ...host, tls: sealed ?? null })
				.where(eq(hosts.id, 1))
				.run();
			db.update(images)
				.set({ kind: KIND_RUN_BY[host.backend], ...image })
				.run();
			db.update(imageRevisions).set({ source }).run();
			db.update(computers).set({ memoryMb }).run();
			if (!computerAddresses) return;
			db.update(computers).set({ deletedAt: 1 }).where(gt(computers.id, computerAddresses.length)).run();
			for (const [index, address] of computerAddresses.entries()) {
				db.update(computers)
					.set({ address })
					.where(eq(computers.id, index + 1))
					.run();
			}
		},
		sql(text, ...parameters) {
			const statement = site.db.$client.prepare(text);
			return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
		},
		addUser: (login, adminLevel = "none") => site.auth.local.add({ login, adminLevel, hash: PASSWORD_HASH }),

		/** `wrapper` is a command that the server runs under. With `crashAt`, see crash-point.js and call `arm`. */
		async serve({ wrapper = [], port = 0, crashAt, nodeFlags = [] } = {}) {
			const node = [
				process.execPath,
				...nodeFlags,
				...(crashAt ? ["--import", "./test/system/support/crash-point.js"] : []),
			];
			const [command, ...args] = [...wrapper, ...node, "bin/carrel.js", "serve", "--data", folder];
			const child = spawn(command, [...args, "--port", String(port), "--ssh-port", "0"], {
				env: { ...process.env, CRASH_AT: crashAt },
			});
			const exited = once(child, "exit");
			const server = {
				pid: child.pid,
				log: "",
				hasEnded: () => child.exitCode !== null || child.signalCode !== null,
				async arm() {
					child.kill("SIGUSR2");
					await expect.poll(() => server.log).toContain("armed");
				},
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
	const deadline = Date.now() + 240_000;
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
		socket: page.querySelector("#terminal")?.getAttribute("data-socket"),
		desktop: page.querySelector("#desktop")?.getAttribute("data-socket"),
	};
}

/** Ends the first reservation on the home page. */
export async function endReservation(visitor) {
	await (await (await visitor.open("/")).press("End reservation")).press("End reservation");
}
