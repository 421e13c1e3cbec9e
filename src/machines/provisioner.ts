import type { Readable, Writable } from "node:stream";

/** What a seat is made for. */
export interface SeatSpec {
	/** Unique, and safe in a label or a file name. */
	name: string;
	computer: { id: number; name: string; memoryMb: number };
	/** The login of the user who gets it. It may hold any character. */
	login: string;
}

export interface TerminalSize {
	columns: number;
	rows: number;
}

export interface ShellRequest {
	/** Without one, the user's login shell runs. */
	command?: string | undefined;
	/** Without one, the three streams are plain pipes. */
	terminal?: (TerminalSize & { type: string }) | undefined;
}

/** A process running in a seat. */
export interface Shell {
	stdin: Writable;
	stdout: Readable;
	stderr: Readable;
	/** Settles once the process has ended and its output has been read. A signal counts as 128 plus its number. */
	exitCode: Promise<number>;
	resize(size: TerminalSize): void;
	/** Hangs up. What the user has detached keeps running. */
	close(): void;
}

/**
 * A back end. It only acts: the reconciler decides when, and owns time-outs and retries. `State` is stored as
 * JSON, and must be enough for another Carrel process to carry on with the seat.
 */
export interface Provisioner<State = unknown> {
	/** Rejects, saying what is wrong and what to do, if seats cannot be made here. */
	check(signal: AbortSignal): Promise<void>;
	/** Makes a clean seat, and resolves when it can be used. After a rejection, `stop` is still called. */
	start(spec: SeatSpec, signal: AbortSignal): Promise<State>;
	/** Says "gone" only when that is certain, and rejects when it cannot tell. */
	inspect(state: State): Promise<"running" | "gone">;
	/** Resolves only when nothing is left of the seat. It may be gone already, or half made and so without a state. */
	stop(name: string, state: State | null, signal: AbortSignal): Promise<void>;
	/** The names of the seats here that carry this site's label. */
	list(): Promise<string[]>;
	/** Absent where Carrel has no way into the machine. */
	shell?(state: State, request: ShellRequest): Promise<Shell>;
}
