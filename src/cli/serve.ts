import { once } from "node:events";
import { type Command, InvalidArgumentError } from "commander";
import { releaseHeap } from "../config/heap.js";
import type { RunningServer } from "../server.js";
import type { Site } from "../site.js";
import { withSite } from "./with-site.js";

function portNumber(text: string): number {
	if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("A port is from 0 to 65535.");
	return Number(text);
}

/** Adds `carrel serve`. */
export function serve(parent: Command): void {
	parent
		.command("serve")
		.description("serve the site and the SSH gateway")
		.option("--host <host>", "the address to listen on, in place of server.host")
		.option("--port <port>", "the site's port, in place of server.port", portNumber)
		.option("--ssh-port <port>", "the SSH gateway's port, in place of server.ssh_port", portNumber)
		.addHelpText("after", "\nExample:\n  carrel serve --data /var/lib/carrel --port 8080")
		.action((flags: { host?: string; port?: number; sshPort?: number }, command: Command) =>
			withSite(command, async (site) => {
				const [{ pino }, { startServer }] = await Promise.all([import("pino"), import("../server.js")]);
				const { host, port, ssh_port, log_level } = site.settings.server;
				const log = pino({ level: log_level, base: null, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
				const server = await startServer(site, log, { host, port, sshPort: ssh_port, ...flags });
				releaseHeap();
				const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM"), npmHasGone()]);
				console.log(greeting(site, server));
				await stopped;
				await server.close();
			}),
		);
}

/** npm passes a signal on to the shell that it starts this in, and the shell dies without passing it further. */
function npmHasGone(): Promise<void> {
	const parent = process.ppid;
	return new Promise((resolve) => {
		if (process.env.npm_lifecycle_event !== "start") return;
		setInterval(() => process.ppid !== parent && resolve(), 250).unref();
	});
}

function greeting({ settings, auth, lab, folder }: Site, { host, port, sshPort }: RunningServer): string {
	const reachable = ["0.0.0.0", "::"].includes(host) ? "localhost" : host.includes(":") ? `[${host}]` : host;
	const own = `http://${reachable}:${port}`;
	const address = settings.server.public_url ?? own;
	const lines = [
		`Carrel is running at ${address}/${address === own ? "" : ` (it listens at ${own})`}`,
		`Its SSH gateway is on port ${sshPort}, and its data is in ${folder}`,
	];
	for (const { place, problem } of lab.ledger.places().filter((at) => at.problem && !at.computerId)) {
		lines.push("", `No seats can be made on the host "${place.name}". ${problem}`);
		if (place.backend !== "sandbox") continue;
		lines.push('Meanwhile people can book machines that exist already: see "carrel computer add --help".');
	}
	if (auth.firstAdmin.isNeeded() && !settings.sign_in.local) {
		const command = `carrel user add LOGIN --admin --affiliation "${auth.methods.all[0]?.affiliation}"`;
		lines.push("", "To make the first admin, run this with their login, before they sign in:", `  ${command}`);
	} else if (auth.firstAdmin.isNeeded()) {
		lines.push(
			"",
			"Open this link to make the first admin. It works once:",
			`  ${address}/setup?key=${auth.firstAdmin.key}`,
		);
	}
	return lines.join("\n");
}
