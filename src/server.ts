import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import type { AddressInfo, Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createAdaptorServer } from "@hono/node-server";
import type { Logger } from "pino";
import { WebSocketServer } from "ws";
import { assemble, backendsOf, mailerOf } from "./assembly.js";
import { lockFolder } from "./db/folder-lock.js";
import { CarrelError, messageOf } from "./errors/carrel-error.js";
import { Tallier } from "./lab/reports/tallier.js";
import { siteMap } from "./sections/index.js";
import type { Site } from "./site.js";
import { MINUTE, SECOND } from "./time/clock.js";
import { Paced } from "./time/paced.js";
import { createApp } from "./web/app.js";
import { Registry } from "./web/registry.js";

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
	const backends = backendsOf(site);
	const { services, reconciler, ssh } = assemble(site, log, backends);
	const { connections } = services.gateway;
	const { mail } = site.lab.notices;
	const mailer = mailerOf(site, log);
	const app = createApp(services, new Registry(siteMap, site.settings));
	const sockets = new WebSocketServer({ noServer: true, maxPayload: 64 * 1024 });
	const http = createAdaptorServer({ fetch: app.fetch, websocket: { server: sockets } }) as HttpServer;
	const timers: NodeJS.Timeout[] = [];
	let stopTallying: (() => void) | undefined;

	const settledOr = (limit: number): Promise<unknown> =>
		Promise.race([reconciler.settle(), sleep(limit, undefined, { ref: false })]);
	const close = async (): Promise<void> => {
		for (const timer of timers) clearInterval(timer);
		stopTallying?.();
		review.cancel();
		connections.cutAll("Carrel is restarting. Your machine keeps running: connect again in a moment.");
		ssh.close();
		const impatience = setTimeout(() => {
			http.closeAllConnections();
			for (const socket of sockets.clients) socket.terminate();
		}, 2 * SECOND);
		// The machine may be about to restart, and take its sandboxes along.
		logged(() => reconciler.saveHomes())();
		const saved = settledOr(5 * SECOND).then(() => reconciler.close());
		await Promise.all([saved, mailer.close(), new Promise((closed) => http.close(closed))]);
		clearTimeout(impatience);
		backends.close();
		unlock();
	};
	const logged = (chore: () => void) => (): void => {
		try {
			chore();
		} catch (err) {
			log.error({ err }, "A background task failed, and will run again");
		}
	};
	const keepUp = (): void => {
		review.soon();
		reconciler.wake();
	};
	const review = new Paced(logged(() => connections.review()));
	const sendMail = logged(() => {
		mail.remind((user, id) => {
			const seat = site.lab.seats.ifOpen(user, id);
			return seat !== undefined && connections.peersIn(seat).length > 0;
		});
		void mailer.pass();
	});
	const sweep = logged(() => {
		services.continuations.sweep();
		site.auth.signIns.sweep();
		site.auth.redirects.sweep();
		mail.sweep();
	});

	try {
		const sshPort = await listen(ssh.server, wanted.host, wanted.sshPort, "--ssh-port or server.ssh_port");
		services.gateway.sshPort = sshPort;
		// Nobody could connect while Carrel was off, so that time does not count as idle.
		site.lab.seats.leave();
		// Before the first page is served, so that it can say whether seats can be made here.
		await settledOr(2 * SECOND);
		const port = await listen(http, wanted.host, wanted.port, "--port or server.port");
		ssh.web.port = port;
		site.onChange(keepUp);
		timers.push(setInterval(keepUp, SECOND), setInterval(sweep, 10 * MINUTE));
		if (mail.isOn) timers.push(setInterval(sendMail, SECOND));
		stopTallying = new Tallier(site).keepUp((err) => log.error({ err }, "The statistics could not be counted"));
		sweep();
		return { host: wanted.host, port, sshPort, close };
	} catch (error) {
		await close();
		throw error;
	}
}

async function listen(server: Server, host: string, port: number, setting: string): Promise<number> {
	try {
		await once(server.listen(port, host), "listening");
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
