import { createServer, isIPv6, type Server, type Socket } from "node:net";
import type { Logger } from "pino";
import ssh2, { type AuthContext, type Connection as Client, type ParsedKey } from "ssh2";
import { fingerprintOf, isSignedBy } from "../auth/public-keys.js";
import type { Lab } from "../lab/lab.js";
import type { OpenSeat } from "../lab/seat-access.js";
import { MINUTE, SECOND } from "../time/clock.js";
import type { Connections } from "./connections.js";
import { SshGuest } from "./ssh-guest.js";

/** Long enough to find the password and paste it. */
const TIME_TO_AUTHENTICATE = 2 * MINUTE;
const MOST_UNAUTHENTICATED = 500;
const MOST_PASSWORD_TRIES = 3;

/**
 * The client chooses, and OpenSSH would take ChaCha20, which ssh2 computes several times more slowly than AES.
 * Compression would be done on the thread that serves the pages.
 */
const algorithms: ssh2.Algorithms = {
	cipher: ["aes128-gcm@openssh.com", "aes256-gcm@openssh.com", "aes128-ctr", "aes256-ctr"],
	compress: ["none"],
};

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
		/** Where the pages are served. */
		readonly web: { public_url?: string | undefined; port: number },
	) {
		const key = (ssh2.utils.parseKey(hostKey) as ParsedKey).getPublicSSH();
		this.fingerprint = fingerprintOf(key.toString("base64"));
		this.#ssh = new ssh2.Server({ hostKeys: [hostKey], ident: "Carrel", algorithms }, (client, { ip, port }) => {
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
		const guest = new SshGuest(client, socket, this.#siteFor(socket), this.log);
		let tries = 0;
		client.on("authentication", (attempt) => {
			if (attempt.method === "password") tries++;
			let verdict: Verdict;
			try {
				verdict = tries <= MOST_PASSWORD_TRIES ? this.#judge(attempt) : undefined;
			} catch (error) {
				guest.explain(error);
			}
			if (verdict && verdict !== "known key" && guest.enter(verdict, this.connections)) {
				this.#lift(socket);
				const facts = { user: verdict.userId, reservation: verdict.reservationId, method: attempt.method };
				this.log.info({ ...facts, address: socket.remoteAddress }, "Connected over SSH");
			}
			if (verdict) return attempt.accept();
			attempt.reject(["publickey", "password"]);
			if (attempt.method !== "password") return;
			this.log.info({ address: socket.remoteAddress }, "An SSH password was refused");
			if (tries >= MOST_PASSWORD_TRIES) guest.cut("Too many wrong passwords.");
		});
	}

	/** A site with no public address is taken to be where the client has found its gateway. */
	#siteFor({ localAddress = "localhost" }: Socket): string {
		const host = localAddress.replace(/^::ffff:/, "");
		return this.web.public_url ?? `http://${isIPv6(host) ? `[${host}]` : host}:${this.web.port}`;
	}
}
