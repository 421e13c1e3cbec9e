import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import type { Host } from "../db/schema/index.js";
import { messageOf } from "../errors/carrel-error.js";
import { type Clock, type Instant, MINUTE, SECOND } from "../time/clock.js";
import type { Backends } from "./backends.js";
import type { Ledger, RecordedSeat } from "./ledger.js";

const INSPECT_EVERY = 10 * SECOND;
const RETRY_AFTER = 5 * SECOND;
const TEND_HOST_EVERY = MINUTE;

export interface ReconcilerOptions {
	ledger: Ledger;
	backends: Backends;
	clock: Clock;
	log: Logger;
	/** How long any one call to a provisioner may take, in milliseconds. */
	timeout?: number;
}

/** Makes the seats that exist match the seats that the database wants. */
export class Reconciler {
	/** At most one job runs for each seat or host, so a slow one holds up nothing else. */
	readonly #running = new Map<string, Promise<void>>();
	/** When each job that has run may run again. */
	readonly #resting = new Map<string, Instant>();
	/** Seats whose start was attempted and not recorded. Something may be left of that attempt. */
	readonly #interrupted: Set<string>;
	readonly #checkedHosts = new Set<number>();
	readonly #closing = new AbortController();

	constructor(private readonly options: ReconcilerOptions) {
		setMaxListeners(0, this.#closing.signal);
		const starting = options.ledger.seats().filter((seat) => seat.phase === "starting");
		this.#interrupted = new Set(starting.map((seat) => seat.name));
	}

	/** Begins whatever work is due, and returns at once. Call it after each change, and as time passes. */
	pass(): void {
		const { ledger, clock, log } = this.options;
		if (this.#closing.signal.aborted) return;
		try {
			for (const [job, until] of this.#resting) if (until <= clock.now()) this.#resting.delete(job);
			ledger.advance();
			for (const host of ledger.hosts()) this.#begin(`host ${host.id}`, "tend", () => this.#tend(host));
			for (const seat of ledger.seats()) this.#begin(seat.name, seat.phase, () => this.#step(seat));
		} catch (err) {
			log.error({ err }, "The reconciler could not read or write the database, and will try again");
		}
	}

	/** Makes a pass, and resolves once it and all that follows from it is done. */
	async settle(): Promise<void> {
		this.pass();
		while (this.#running.size > 0) await Promise.all(this.#running.values());
	}

	/** Gives up the work in progress and begins no more. Running seats stay, for the next process to adopt. */
	async close(): Promise<void> {
		this.#closing.abort();
		await this.settle();
	}

	/** `work` resolves to how long the same job should rest before it runs again. */
	#begin(subject: string, task: string, work: () => Promise<number>): void {
		const { clock, log } = this.options;
		const job = `${subject} ${task}`;
		if (this.#running.has(subject) || this.#resting.has(job)) return;
		const finished = work()
			.catch((err: unknown) => {
				if (!this.#closing.signal.aborted) log.warn({ err, job }, "A host did not do as asked; trying again soon");
				return RETRY_AFTER;
			})
			.then((rest) => {
				this.#running.delete(subject);
				if (rest > 0) this.#resting.set(job, clock.now() + rest);
				else this.pass();
			});
		this.#running.set(subject, finished);
	}

	async #step(seat: RecordedSeat): Promise<number> {
		const { ledger, backends, log } = this.options;
		const provisioner = backends(seat.host);
		switch (seat.phase) {
			case "starting":
				await this.#start(seat);
				return 0;
			case "running":
				if ((await this.#inTime(() => provisioner.inspect(seat.state))) === "running") return INSPECT_EVERY;
				log.warn({ computer: seat.computer.name }, "A seat has vanished");
				ledger.failed(seat.name, "lost", "The seat was no longer running.");
				return 0;
			case "stopping":
				await this.#inTime((signal) => provisioner.stop(seat.name, seat.state, signal));
				this.#interrupted.delete(seat.name);
				ledger.stopped(seat.name);
				return 0;
		}
	}

	async #start(seat: RecordedSeat): Promise<void> {
		const { ledger, backends, log } = this.options;
		const provisioner = backends(seat.host);
		let state: unknown;
		try {
			if (this.#interrupted.has(seat.name)) await this.#inTime((signal) => provisioner.stop(seat.name, null, signal));
			this.#interrupted.add(seat.name);
			state = await this.#inTime((signal) => provisioner.start(seat, signal));
		} catch (err) {
			this.#closing.signal.throwIfAborted();
			log.warn({ err, computer: seat.computer.name }, "A seat did not start");
			return ledger.failed(seat.name, "start", messageOf(err));
		}
		ledger.started(seat.name, state);
		this.#interrupted.delete(seat.name);
	}

	/** Checks a host that is new to this process or has a problem, and removes its orphans. */
	async #tend(host: Host): Promise<number> {
		const { ledger, backends, log } = this.options;
		const provisioner = backends(host);
		if (host.problem !== null || !this.#checkedHosts.has(host.id)) {
			const problem = await this.#inTime((signal) => provisioner.check(signal)).then(() => null, messageOf);
			this.#closing.signal.throwIfAborted();
			ledger.hostChecked(host, problem);
			this.#checkedHosts.add(host.id);
			if (problem !== null) return TEND_HOST_EVERY;
		}
		const existing = await this.#inTime(() => provisioner.list());
		// A seat is recorded before it is made, so records read after the list miss none that is wanted.
		const recorded = new Set(ledger.seats().map((seat) => seat.name));
		for (const orphan of existing.filter((name) => !recorded.has(name))) {
			log.info({ seat: orphan, host: host.name }, "Removing a seat that no reservation holds");
			await this.#inTime((signal) => provisioner.stop(orphan, null, signal));
		}
		return TEND_HOST_EVERY;
	}

	/** Rejects at the time-out or on closing, whether or not the provisioner heeds its signal. */
	async #inTime<Result>(call: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
		const { timeout = MINUTE } = this.options;
		const closing = this.#closing.signal;
		closing.throwIfAborted();
		const controller = new AbortController();
		const abort = (): void => controller.abort(new Error(`The host did not answer within ${timeout / SECOND} s.`));
		const aborted = new Promise<never>((_, reject) => {
			controller.signal.addEventListener("abort", () => reject(controller.signal.reason));
		});
		const timer = setTimeout(abort, timeout);
		closing.addEventListener("abort", abort);
		try {
			return await Promise.race([aborted, call(controller.signal)]);
		} finally {
			clearTimeout(timer);
			closing.removeEventListener("abort", abort);
		}
	}
}
