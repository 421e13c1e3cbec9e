import type { Logger } from "pino";
import { type Clock, SECOND } from "../../time/clock.js";
import { Paced } from "../../time/paced.js";
import type { Backends } from "../backends.js";
import type { Homes } from "../homes/homes.js";
import type { Ledger } from "../ledger.js";
import { HomeWork } from "./home-work.js";
import { Jobs } from "./jobs.js";
import { PlaceWork } from "./place-work.js";
import { SeatWork, stepOf } from "./seat-work.js";

export interface ReconcilerOptions {
	ledger: Ledger;
	backends: Backends;
	homes: Homes;
	clock: Clock;
	log: Logger;
	/** How often a home is saved from a running seat, in milliseconds. */
	saveEvery: number;
	/** How long a host may take over a simple question, in milliseconds. Other time-outs are multiples of it. */
	patience?: number;
}

/** Makes the seats that exist match the seats that the database wants. */
export class Reconciler {
	readonly #jobs: Jobs;
	readonly #places: PlaceWork;
	readonly #homes: HomeWork;
	readonly #seats: SeatWork;
	readonly #passes = new Paced(() => this.#begin());

	constructor(private readonly options: ReconcilerOptions) {
		this.#jobs = new Jobs({ patience: 20 * SECOND, ...options }, () => this.wake());
		this.#places = new PlaceWork(options, this.#jobs);
		this.#homes = new HomeWork(options, this.#jobs, () => this.pass());
		this.#seats = new SeatWork(options, this.#jobs, this.#places, this.#homes);
	}

	/** Begins whatever work is due, and returns at once. Call it as time passes. */
	pass(): void {
		this.#passes.now();
	}

	/** Has a pass made soon. Call it after each change. */
	wake(): void {
		if (!this.#jobs.closing.aborted) this.#passes.soon();
	}

	#begin(): void {
		const { ledger, log } = this.options;
		const jobs = this.#jobs;
		if (jobs.closing.aborted) return;
		try {
			jobs.wakeDue();
			ledger.advance();
			for (const at of ledger.places()) {
				if (this.#places.isAskedFor(at)) jobs.wake(at.place.id, "tend");
				jobs.begin(at.place.id, "tend", () => this.#places.tend(at));
			}
			for (const wanted of ledger.wantedSources()) {
				const task = wanted.urgent ? "fetch" : "fetch ahead";
				jobs.begin(`${wanted.at.place.id} ${wanted.source}`, task, () => this.#places.fetch(wanted));
			}
			for (const seat of ledger.seats().filter(({ phase }) => phase !== "queued")) {
				jobs.begin(seat.name, stepOf(seat), (overtaken) => this.#seats.step(seat.name, overtaken));
			}
		} catch (err) {
			log.error({ err }, "The reconciler could not read or write the database, and will try again");
		}
	}

	/** Has the homes in these seats saved now, or those in all seats. It returns at once. */
	saveHomes(names: string[] = this.options.ledger.seats().map(({ name }) => name)): void {
		for (const name of names) {
			this.#homes.hurry(name);
			this.#jobs.repeat(name, "watch");
		}
		if (names.length > 0) this.pass();
	}

	/** Makes a pass, and resolves once it and all that follows from it is done. */
	async settle(): Promise<void> {
		do {
			this.pass();
			await this.#jobs.idle();
		} while (this.#passes.isDue);
	}

	/** Gives up the work in progress and begins no more. Running seats stay, for the next process to adopt. */
	async close(): Promise<void> {
		this.#jobs.close();
		this.#passes.cancel();
		await this.#jobs.idle();
	}
}
