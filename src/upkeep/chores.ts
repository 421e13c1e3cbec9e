import type { Logger } from "pino";

/** Work that a server does by itself, again and again. One that fails is logged, and runs again. */
export class Chores {
	readonly #timers: NodeJS.Timeout[] = [];
	readonly #running = new Set<Promise<unknown>>();
	readonly #stopping = new AbortController();

	constructor(private readonly log: Logger) {}

	/** Runs some work each time that an interval has passed, unless it is still running from the last. */
	every(interval: number, name: string, work: (signal: AbortSignal) => unknown): void {
		const { signal } = this.#stopping;
		let isRunning = false;
		const run = async (): Promise<void> => {
			isRunning = true;
			try {
				await work(signal);
			} catch (err) {
				if (!signal.aborted) this.log.error({ err, task: name }, "A background task failed, and will run again");
			}
			isRunning = false;
		};
		const begin = (): void => {
			if (isRunning) return;
			const running: Promise<unknown> = run().then(() => this.#running.delete(running));
			this.#running.add(running);
		};
		this.#timers.push(setInterval(begin, interval));
	}

	/** Starts no more, tells those that are running to give up, and waits for them. */
	async stop(): Promise<void> {
		for (const timer of this.#timers) clearInterval(timer);
		this.#stopping.abort();
		await Promise.all(this.#running);
	}
}
