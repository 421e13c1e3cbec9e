import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { createApp } from "./app.js";
import { assemble, backendsOf, mailerOf } from "./assembly.js";
import { lockFolder } from "./db/folder-lock.js";
import { writeInTurn } from "./db/write-queue.js";
import { CarrelError, messageOf } from "./errors/carrel-error.js";
import { Tallier } from "./lab/reports/tallier.js";
import { enforceRetention } from "./lab/retention.js";
import type { Mailer } from "./notify/mailer.js";
import { siteMap } from "./sections/index.js";
import type { Site } from "./site.js";
import { MINUTE, SECOND } from "./time/clock.js";
import { Paced } from "./time/paced.js";
import { Chores } from "./upkeep/chores.js";
import { backUpIfDue } from "./upkeep/scheduled-backups.js";
import { HttpServer } from "./web/http-server.js";
import { Registry } from "./web/registry.js";
import type { Services } from "./web/services.js";

/** How many milliseconds the thread may wait for another process's write. Requests wait longer, without holding it up. */
const LONGEST_BLOCKING_WAIT = 100;

export interface Listening {
	host: string;
	port: number;
	sshPort: number;
}

export interface RunningServer extends Listening {
	/** Stops serving. Seats keep running. */
	close(): Promise<void>;
}

/** Serves a site: its pages, its SSH gateway, its reconciler and its mail. A port of 0 takes any that is free. */
export async function startServer(site: Site, log: Logger, wanted: Listening): Promise<RunningServer> {
	const unlock = lockFolder(site.folder);
	site.db.$client.pragma(`busy_timeout = ${LONGEST_BLOCKING_WAIT}`);
	// What a savepoint needs to undo a booking would otherwise spill into a temporary file. No commit depends on it.
	site.db.$client.pragma("temp_store = MEMORY");
	const backends = backendsOf(site);
	const { services, reconciler, ssh } = assemble(site, log, backends);
	const { connections } = services.gateway;
	const mailer = mailerOf(site, log);
	const app = createApp(services, new Registry(siteMap, site.settings));
	const http = new HttpServer(app.fetch, site.settings.server.most_connections);
	const chores = new Chores(log);
	const review = new Paced(() => {
		try {
			connections.review();
		} catch (err) {
			log.error({ err }, "The open connections could not be checked, and will be again");
		}
	});
	const keepUp = (): void => {
		review.soon();
		reconciler.wake();
	};

	const settledOr = (limit: number): Promise<unknown> =>
		Promise.race([reconciler.settle(), sleep(limit, undefined, { ref: false })]);
	const saveHomes = async (): Promise<void> => {
		// The machine may be about to restart, and take its sandboxes along.
		reconciler.saveHomes();
		await settledOr(5 * SECOND);
	};
	const close = async (): Promise<void> => {
		connections.cutAll("Carrel is restarting. Your machine keeps running: connect again in a moment.");
		ssh.close();
		await Promise.allSettled([
			chores.stop(),
			http.drain(),
			saveHomes().finally(() => reconciler.close()),
			mailer.close(),
		]);
		review.cancel();
		backends.close();
		unlock();
	};

	try {
		const sshPort = await listen(ssh.server, wanted.host, wanted.sshPort, "--ssh-port or server.ssh_port");
		services.gateway.sshPort = sshPort;
		// Nobody could connect while Carrel was off, so that time does not count as idle.
		await writeInTurn(site.db, () => site.lab.seats.leave());
		// Before the first page is served, so that it can say whether seats can be made here.
		await settledOr(2 * SECOND);
		const port = await listen(http.server, wanted.host, wanted.port, "--port or server.port");
		ssh.web.port = port;
		site.onChange(keepUp);
		chores.every(SECOND, "seats", keepUp);
		if (site.lab.notices.mail.isOn) chores.every(SECOND, "mail", () => sendMail(site, services, mailer));
		scheduleUpkeep(chores, site, services);
		return { host: wanted.host, port, sshPort, close };
	} catch (error) {
		await close();
		throw error;
	}
}

function sendMail({ lab }: Site, { gateway }: Services, mailer: Mailer): void {
	lab.notices.mail.remind((user, id) => {
		const seat = lab.seats.ifOpen(user, id);
		return seat !== undefined && gateway.connections.peersIn(seat).length > 0;
	});
	void mailer.pass();
}

function scheduleUpkeep(chores: Chores, site: Site, { continuations, log }: Services): void {
	const tallier = new Tallier(site);
	chores.every(SECOND, "statistics", (signal) => tallier.catchUp(signal));
	chores.every(10 * MINUTE, "retention", async (signal) => {
		for (const store of [continuations, site.auth.signIns, site.auth.redirects, site.lab.notices.mail]) store.sweep();
		await enforceRetention(site, signal);
	});
	chores.every(10 * MINUTE, "backup", async (signal) => {
		const file = await backUpIfDue(site, signal);
		if (file) log.info({ file }, "Backed up");
	});
}

async function listen(server: Server, host: string, port: number, setting: string): Promise<number> {
	try {
		await once(server.listen({ port, host, backlog: 4096 }), "listening");
		return (server.address() as AddressInfo).port;
	} catch (cause) {
		const causes: Record<string, string> = {
			EADDRINUSE: `Port ${port} is in use. Choose another with ${setting}.`,
			EACCES: `This account may not listen on port ${port}. Choose one above 1023 with ${setting}.`,
		};
		const otherwise = `Carrel cannot listen on ${host} (${messageOf(cause)}). Check --host or server.host.`;
		throw new CarrelError("cannot-start", causes[(cause as NodeJS.ErrnoException).code ?? ""] ?? otherwise, { cause });
	}
}
