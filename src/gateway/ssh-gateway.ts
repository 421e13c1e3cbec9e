import { createServer, type Server, type Socket } from "node:net";
import type { Logger } from "pino";
import ssh2, { type AuthContext, type Connection as Client, type ParsedKey, type ServerChannel } from "ssh2";
import { fingerprintOf, isSignedBy } from "../auth/public-keys.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Lab } from "../lab/lab.js";
import type { OpenSeat } from "../lab/seat-access.js";
import { MINUTE, SECOND } from "../time/clock.js";
import type { Connection, Connections } from "./connections.js";
import { serveSession } from "./ssh-session.js";

/** Long enough to find the password and paste it. */
const TIME_TO_AUTHENTICATE = 2 * MINUTE;
const MOST_UNAUTHENTICATED = 500;
const MOST_PASSWORD_TRIES = 3;

/** A client first asks whether a key is known, and only then signs with it. */
type Verdict = OpenSeat | "known key" | undefined;

/** The one SSH server through which every seat is reached. */
export class SshGateway {
	/** Not yet listening. */
	readonly server: Server = createServer({ noDelay: true, keepAlive: true }, (socket) => this.#greet(socket));
	/** As OpenSSH shows it on a first connection. */
	readonly fingerprint: string;
	readonly #ssh: ssh2.Server;
	readonly #sockets = new Map<string, Socket>();
	readonly #deadlines = new Map<Socket, NodeJS.Timeout>();

	constructor(
		hostKey: string,
		private readonly lab: Lab,
		private readonly connections: Connections,
		private readonly log: Logger,
	) {
		const key = (ssh2.utils.parseKey(hostKey) as ParsedKey).getPublicSSH();
		this.fingerprint = fingerprintOf(key.toString("base64"));
		this.#ssh = new ssh2.Server({ hostKeys: [hostKey], ident: "Carrel" }, (client, { ip, port }) => {
			client.on("error", (err) => log.debug({ err, address: ip }, "An SSH connection failed"));
			const socket = this.#sockets.get(`${ip} ${port}`);
			if (socket) this.#serve(client, socket);
		});
	}

	/** Stops listening, and drops whoever has not left within a second. */
	close(): void {
		this.server.close();
		for (const socket of this.#sockets.values()) setTimeout(() => socket.destroy(), SECOND).unref();
	}

	/** Carrel owns the sockets because ssh2 offers no way to drop a client that stays silent. */
	#greet(socket: Socket): void {
		// Dropping the oldest keeps a crowd of idle sockets from shutting everyone else out.
		const [oldest] = this.#deadlines.keys();
		if (this.#deadlines.size >= MOST_UNAUTHENTICATED) oldest?.destroy();

		const origin = `${socket.remoteAddress} ${socket.remotePort}`;
		this.#sockets.set(origin, socket);
		this.#deadlines.set(socket, setTimeout(() => socket.destroy(), TIME_TO_AUTHENTICATE).unref());
		socket.once("close", () => {
			this.#sockets.delete(origin);
			this.#lift(socket);
		});
		this.#ssh.injectSocket(socket);
	}

	#lift(socket: Socket): void {
		clearTimeout(this.#deadlines.get(socket));
		this.#deadlines.delete(socket);
	}

	#judge(attempt: AuthContext): Verdict {
		if (attempt.method === "password") return this.lab.seats.forPassword(attempt.username, attempt.password);
		if (attempt.method !== "publickey") return undefined;
		const known = this.lab.seats.forKey(attempt.username, attempt.key.data.toString("base64"));
		if (!known) return undefined;
		if (!attempt.signature || !attempt.blob) return "known key";
		return isSignedBy(known.key, attempt.blob, attempt.signature, attempt.hashAlgo) ? known.seat : undefined;
	}

	#serve(client: Client, socket: Socket): void {
		const channels = new Set<ServerChannel>();
		let connection: Connection | undefined;
		let tries = 0;

		const cut = (reason: string): void => {
			for (const channel of channels) channel.stderr.write(`\r\n${reason}\r\n`);
			// A client that gets the disconnect together with the reason exits before it has printed it.
			setTimeout(() => client.end(), 100).unref();
			setTimeout(() => socket.destroy(), SECOND).unref();
		};
		const failed = (thrown: unknown): string => {
			const error = CarrelError.from(thrown);
			if (error.entry.status >= 500) this.log.error({ err: thrown }, "The SSH gateway could not open a seat");
			return `${error.entry.title}.`;
		};

		client.on("authentication", (attempt) => {
			if (attempt.method === "password") tries++;
			let verdict: Verdict;
			try {
				verdict = tries <= MOST_PASSWORD_TRIES ? this.#judge(attempt) : undefined;
				if (verdict && verdict !== "known key") {
					connection = this.connections.admit(verdict, { cut });
					this.#lift(socket);
				}
			} catch (error) {
				// Only a client that has been let in can be told what is wrong.
				if (verdict) connection = { shell: () => Promise.reject(error), close() {} };
				else failed(error);
			}
			if (verdict) return attempt.accept();
			attempt.reject(["publickey", "password"]);
			if (attempt.method !== "password") return;
			this.log.info({ address: socket.remoteAddress }, "An SSH password was refused");
			if (tries >= MOST_PASSWORD_TRIES) cut("Too many wrong passwords.");
		});
		client.on("session", (accept, reject) => {
			if (!connection) return reject();
			const opened = (channel: ServerChannel): void => {
				channels.add(channel);
				channel.once("finish", () => channels.delete(channel));
			};
			serveSession(accept(), connection, { opened, failed });
		});
		socket.once("close", () => connection?.close());
	}
}
