/** It rests for this many times as long as it last ran. */
const REST = 4;

/** Background work that is asked for often. Requests that come together count as one, and it leaves time for pages. */
export class Paced {
	#cancel: (() => void) | undefined;
	#restsUntil = 0;

	constructor(private readonly work: () => void) {}

	/** Whether it has been asked for, and has not run since. */
	get isDue(): boolean {
		return this.#cancel !== undefined;
	}

	soon(): void {
		if (this.#cancel) return;
		const rest = this.#restsUntil - performance.now();
		if (rest < 1) {
			const immediate = setImmediate(() => this.now());
			this.#cancel = () => clearImmediate(immediate);
		} else {
			const timeout = setTimeout(() => this.now(), rest);
			this.#cancel = () => clearTimeout(timeout);
		}
	}

	now(): void {
		this.cancel();
		const began = performance.now();
		this.work();
		this.#restsUntil = performance.now() + Math.min(REST * (performance.now() - began), 250);
	}

	cancel(): void {
		this.#cancel?.();
		this.#cancel = undefined;
	}
}
