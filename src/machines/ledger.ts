import type { Host } from "../db/schema/index.js";
import type { SeatSpec } from "./provisioner.js";

/** A seat as the database has it. */
export interface RecordedSeat extends SeatSpec {
	host: Host;
	phase: "starting" | "running" | "stopping";
	state: unknown;
}

/** What the reconciler needs from the lab: which seats should exist, and a place to say what became of them. */
export interface Ledger {
	/** Ends the reservations whose time is up, and records a seat for each whose time has come. */
	advance(): void;
	seats(): RecordedSeat[];
	hosts(): Host[];
	started(name: string, state: unknown): void;
	failed(name: string, kind: "start" | "lost", detail: string): void;
	stopped(name: string): void;
	hostChecked(host: Host, problem: string | null): void;
}
