import { CarrelError } from "../errors/carrel-error.js";
import { type Clock, MINUTE } from "../time/clock.js";

/** A whole campus can be behind one address, so that may make as many requests as this many users. */
const USERS_PER_ADDRESS = 10;

/** Counts each client's requests in the present minute. */
export class RequestRates {
	readonly #counts = new Map<number | string, number>();
	#minute = 0;

	constructor(
		private readonly clock: Clock,
		private readonly limits: { requests_per_minute: number },
	) {}

	/** Counts a request by a user's id or, before sign-in, by its address. Throws if it is one too many. */
	count(client: number | string): void {
		const minute = Math.floor(this.clock.now() / MINUTE);
		if (minute !== this.#minute) this.#counts.clear();
		this.#minute = minute;
		const count = (this.#counts.get(client) ?? 0) + 1;
		this.#counts.set(client, count);
		const most = this.limits.requests_per_minute * (typeof client === "string" ? USERS_PER_ADDRESS : 1);
		if (count > most)
			throw new CarrelError("too-fast", `You may make ${most} requests a minute. Wait, then try again.`);
	}
}
