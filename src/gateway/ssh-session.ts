import type { Readable, Writable } from "node:stream";
import type { ServerChannel, Session } from "ssh2";
import type { Shell, ShellRequest } from "../machines/provisioner.js";
import type { Connection } from "./connections.js";
import { terminalSize } from "./terminal-size.js";

/** Serves one SSH session: a shell or a command, with or without a terminal. Other requests are refused. */
export function serveSession(
	session: Session,
	connection: Connection,
	report: { opened(channel: ServerChannel): void; failed(error: unknown): string },
): void {
	let terminal: ShellRequest["terminal"];
	let shell: Shell | undefined;

	// `accept` is missing from a request to which the client wants no reply.
	session.on("pty", (accept, _reject, info) => {
		const type = "term" in info && /^[\w.+-]{1,64}$/.test(String(info.term)) ? String(info.term) : "xterm";
		terminal = { type, ...terminalSize(info.cols, info.rows) };
		accept?.();
	});
	session.on("window-change", (accept, _reject, info) => {
		if (terminal) Object.assign(terminal, terminalSize(info.cols, info.rows));
		if (terminal) shell?.resize(terminal);
		accept?.();
	});

	const run = async (channel: ServerChannel | undefined, command?: string): Promise<void> => {
		if (!channel) return;
		report.opened(channel);
		for (const stream of [channel, channel.stderr]) stream.on("error", () => {});
		let exitCode = 255;
		try {
			shell = await connection.shell({ command, terminal });
			exitCode = await relay(channel, shell, session);
		} catch (error) {
			channel.stderr.write(`${report.failed(error)}\r\n`);
		}
		channel.exit(exitCode);
		channel.end();
	};
	session.once("shell", (accept) => run(accept()));
	session.once("exec", (accept, _reject, { command }) => run(accept(), command));
}

/** Joins a channel to a shell, and resolves to the exit code once the client has been sent all the output. */
async function relay(channel: ServerChannel, shell: Shell, session: Session): Promise<number> {
	// The channel's own "close" waits until its input has been read, which a stuck command never does.
	session.once("close", () => shell.close());
	channel.pipe(shell.stdin);
	const send = takingTurns(channel);
	const forward = async (from: Readable, to: Writable): Promise<void> => {
		for await (const chunk of from) await send(to, chunk);
	};
	await Promise.allSettled([forward(shell.stdout, channel), forward(shell.stderr, channel.stderr)]);
	return shell.exitCode;
}

/**
 * Writes to a channel's two streams, one chunk at a time. When the client's window opens, ssh2 resumes only one
 * stalled write, and it never forgets one from stdout: that would be sent again in place of a later one to stderr.
 */
function takingTurns(channel: ServerChannel): (to: Writable, chunk: Buffer) => Promise<void> {
	let turn = Promise.resolve();
	return (to, chunk) => {
		turn = turn.then(() => {
			Object.assign(channel, { _chunk: undefined, _chunkcb: undefined });
			return new Promise((sent) => to.write(chunk, () => sent()));
		});
		return turn;
	};
}
