import type { SeatTask } from "../db/schema/index.js";
import type { HomeClaim, HomeReport } from "./homes/homes.js";
import type { Place } from "./place.js";
import type { SeatSpec } from "./provisioner.js";

/** A place, with what is known of its health. */
export interface RecordedPlace {
	place: Place;
	hostId: number;
	/** Set if it is one lab computer. */
	computerId?: number;
	problem: string | null;
	/** Changes whenever staff ask for a check. */
	testId: number | null;
}

/** A seat as the database has it. */
export interface RecordedSeat {
	name: string;
	spec: SeatSpec;
	at: RecordedPlace;
	phase: "queued" | "starting" | "running" | "stopping";
	task: SeatTask | null;
	state: unknown;
	/** Whose files it holds, if they are kept. */
	home: HomeClaim | null;
	/** Gives the password for its account, if a way of connecting needs one there. */
	password: (() => string) | null;
}

/** A source that a host needs and does not have. */
export interface WantedSource {
	at: RecordedPlace;
	source: string;
	/** Where it was captured, if that was elsewhere. */
	origin: Place | undefined;
	/** Whether a seat is waiting for it. */
	urgent: boolean;
}

export interface Failure {
	kind: "start" | "lost" | "reload" | "reinstall";
	detail: string;
	/** Whether it counts against the computer. */
	blamed: boolean;
}

/** What the reconciler needs from the lab: which seats should exist, and a place to say what became of them. */
export interface Ledger {
	/** Ends the reservations whose time is up, records the seats that are due, and lets queued ones start. */
	advance(): void;
	/** Where each seat stands. There may be thousands, so this is all that a pass reads. */
	seats(): Pick<RecordedSeat, "name" | "phase" | "task">[];
	seat(name: string): RecordedSeat;
	started(name: string, state: unknown): Promise<void>;
	/** The seat is ready for its user. */
	admitted(name: string, account: string | null): Promise<void>;
	rebooted(name: string, state: unknown): void;
	captured(name: string, outcome: { source: string } | { problem: string }): void;
	failed(name: string, failure: Failure): void;
	stopped(name: string): Promise<void>;
	homeSaved(home: HomeClaim, report: Partial<HomeReport>): void;

	places(): RecordedPlace[];
	checked(at: RecordedPlace, outcome: { findings: string } | { problem: string }): void;
	wantedSources(): WantedSource[];
	fetching(wanted: WantedSource, percent: number | null): void;
	fetched(wanted: WantedSource, problem: string | null): void;
}
