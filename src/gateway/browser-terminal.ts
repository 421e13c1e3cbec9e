import type { WebSocket } from "ws";
import { z } from "zod";
import type { OpenSeat } from "../lab/seat-access.js";
import type { Shell, TerminalSize } from "../machines/provisioner.js";
import { SECOND } from "../time/clock.js";
import type { Connections, Peer } from "./connections.js";
import { terminalSize } from "./terminal-size.js";

/** How far output may run ahead of what the browser has drawn, in bytes. */
const MOST_UNDRAWN = 256 * 1024;
const PING_EVERY = 25 * SECOND;

/** Binary frames are the terminal's bytes, both ways. Text frames from the browser are these. */
const controlMessage = z.union([
	z.strictObject({ columns: z.number(), rows: z.number() }),
	z.strictObject({ drawn: z.int().positive() }),
]);

/** Serves a shell in a seat to xterm.js. The reason with which the socket is closed is for the user to read. */
export async function serveTerminal(
	socket: WebSocket,
	connections: Connections,
	{ seat, size, objection }: { seat: OpenSeat; size: TerminalSize; objection: NonNullable<Peer["objection"]> },
): Promise<void> {
	const cut = (reason: string): void => {
		// A paused socket would not read the browser's answer to the close.
		socket.resume();
		socket.close(1000, reason);
	};
	const connection = connections.admit(seat, { cut, objection });
	socket.once("close", () => connection.close());
	keepAlive(socket);

	socket.pause();
	const shell = await connection.shell({ terminal: { type: "xterm-256color", ...size } });
	relay(socket, shell);
	socket.resume();
	await shell.exitCode;
	cut("The shell has ended.");
}

function relay(socket: WebSocket, shell: Shell): void {
	const outputs = [shell.stdout, shell.stderr];
	let undrawn = 0;
	const regulate = (): void => {
		const behind = Math.max(undrawn, socket.bufferedAmount) > MOST_UNDRAWN;
		for (const output of outputs) behind ? output.pause() : output.resume();
	};
	for (const output of outputs) {
		output.on("data", (chunk: Buffer) => {
			undrawn += chunk.length;
			socket.send(chunk, regulate);
			regulate();
		});
	}

	shell.stdin.on("drain", () => socket.resume());
	socket.on("message", (bytes: Buffer, isBinary) => {
		if (isBinary) {
			shell.stdin.write(bytes);
			// Pausing also holds up "drawn" messages, so it is kept for a flood that no paste would reach.
			if (shell.stdin.writableLength > 16 * MOST_UNDRAWN) socket.pause();
			return;
		}
		const message = controlMessage.safeParse(parseJson(bytes)).data;
		if (!message) return socket.close(1008, "The terminal sent something that could not be read.");
		if ("drawn" in message) undrawn = Math.max(0, undrawn - message.drawn);
		else shell.resize(terminalSize(message.columns, message.rows));
		regulate();
	});
}

function parseJson(bytes: Buffer): unknown {
	try {
		return JSON.parse(bytes.toString());
	} catch {
		return undefined;
	}
}

/** Keeps proxies from dropping a quiet socket, and notices a browser that has gone without a word. */
function keepAlive(socket: WebSocket): void {
	let answered = true;
	const timer = setInterval(() => {
		if (!answered) return socket.terminate();
		answered = false;
		socket.ping();
	}, PING_EVERY).unref();
	socket.on("pong", () => {
		answered = true;
	});
	socket.once("close", () => clearInterval(timer));
}
