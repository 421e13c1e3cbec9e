import type { Server } from "node:http";
import type { Socket } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import { WebSocketServer } from "ws";
import { catalogue } from "../errors/catalogue.js";
import { SECOND } from "../time/clock.js";

/** How long a client may take over a request's headers, and over the whole of it. */
const TIMEOUTS = { headersTimeout: 20 * SECOND, requestTimeout: 120 * SECOND, connectionsCheckingInterval: 5 * SECOND };
/** At a stop: how long requests that are under way get to finish, and how long WebSockets get to say goodbye. */
const DRAIN = { requests: 10 * SECOND, sockets: 2 * SECOND };

type Fetch = Parameters<typeof createAdaptorServer>[0]["fetch"];

/** The HTTP and WebSocket server, with its limits. */
export class HttpServer {
	/** Not yet listening. */
	readonly server: Server;
	readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: 64 * 1024 });

	constructor(fetch: Fetch, mostConnections: number) {
		this.server = createAdaptorServer({
			fetch,
			websocket: { server: this.#sockets },
			serverOptions: TIMEOUTS,
		}) as Server;
		// Node's own limit would drop a connection without a word.
		const [serve] = this.server.listeners("connection");
		let open = 0;
		this.server.removeAllListeners("connection").on("connection", (socket: Socket) => {
			if (open >= mostConnections) return turnAway(socket);
			open++;
			socket.once("close", () => open--);
			serve?.call(this.server, socket);
		});
	}

	/** Takes no more connections, and resolves once the requests that are under way have been answered. */
	async drain(): Promise<void> {
		const { server } = this;
		const timers = [
			setInterval(() => server.closeIdleConnections(), 50),
			setTimeout(() => server.closeAllConnections(), DRAIN.requests),
			setTimeout(() => [...this.#sockets.clients].map((socket) => socket.terminate()), DRAIN.sockets),
		];
		await new Promise((closed) => server.close(closed));
		for (const timer of timers) clearTimeout(timer);
	}
}

function turnAway(socket: Socket): void {
	const { status, title, advice } = catalogue["too-many-sockets"];
	const headers = "Connection: close\r\nRetry-After: 5\r\nContent-Type: text/plain; charset=utf-8";
	socket.on("error", () => {}).resume();
	socket.end(`HTTP/1.1 ${status} Service Unavailable\r\n${headers}\r\n\r\n${title}. ${advice}\n`);
	setTimeout(() => socket.destroy(), SECOND).unref();
}
