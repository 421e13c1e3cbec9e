/** A back end that keeps its seats in memory, and goes wrong when a test tells it to. */
export class FaultyHost {
	seats = new Map();
	calls = [];
	/** By method name: runs first, and may throw or hang. */
	faults = {};

	async #call(method, subject?) {
		this.calls.push(method);
		await this.faults[method]?.(subject);
	}
	async check() {
		await this.#call("check");
	}
	async start(spec) {
		await this.#call("start", spec);
		this.seats.set(spec.name, spec);
		return { name: spec.name };
	}
	async inspect({ name }) {
		await this.#call("inspect", name);
		return this.seats.has(name) ? "running" : "gone";
	}
	async stop(name) {
		await this.#call("stop", name);
		this.seats.delete(name);
	}
	async list() {
		await this.#call("list");
		return [...this.seats.keys()];
	}
}

export const failing = (message) => () => Promise.reject(new Error(message));

export const hanging = () => new Promise(() => {});
