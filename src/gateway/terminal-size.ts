import type { TerminalSize } from "../machines/provisioner.js";

/** A size that a client asked for, made sane. Clients with no terminal of their own send zeros. */
export function terminalSize(columns: number, rows: number): TerminalSize {
	const within = (value: number, usual: number): number => (value >= 1 ? Math.min(Math.floor(value), 1000) : usual);
	return { columns: within(columns, 80), rows: within(rows, 24) };
}
