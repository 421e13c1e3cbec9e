import { RateLimiterMemory } from "rate-limiter-flexible";
import { CarrelError } from "../errors/carrel-error.js";
import { MINUTE } from "../time/clock.js";
import { duration } from "../time/words.js";

const WINDOW_SECONDS = 15 * 60;

/** Slows down password guessing. Only wrong passwords count, so a class behind one address gets in. */
export class Throttle {
	// The tight limit is on the pair, so that a stranger cannot easily lock someone else out.
	readonly #byPair = new RateLimiterMemory({ points: 8, duration: WINDOW_SECONDS });
	readonly #byLogin = new RateLimiterMemory({ points: 50, duration: WINDOW_SECONDS });
	readonly #byAddress = new RateLimiterMemory({ points: 500, duration: WINDOW_SECONDS });
	readonly #queues = new Map<string, Promise<unknown>>();

	/** Runs `isRight` unless there have been too many failures. Guesses for one login take turns, so all are counted. */
	attempt(login: string, address: string, isRight: () => Promise<boolean>): Promise<boolean> {
		const result = (this.#queues.get(login) ?? Promise.resolve()).then(() => this.#count(login, address, isRight));
		const turn: Promise<unknown> = result
			.catch(() => {})
			.then(() => this.#queues.get(login) === turn && this.#queues.delete(login));
		this.#queues.set(login, turn);
		return result;
	}

	async #count(login: string, address: string, isRight: () => Promise<boolean>): Promise<boolean> {
		const pair = `${address} ${login}`;
		const counters = [
			[this.#byPair, pair],
			[this.#byLogin, login],
			[this.#byAddress, address],
		] as const;
		for (const [limiter, key] of counters) {
			const used = await limiter.get(key);
			if (used && used.remainingPoints === 0 && used.msBeforeNext > 0) {
				throw new CarrelError("throttled", `Try again in ${duration(Math.ceil(used.msBeforeNext / MINUTE))}.`);
			}
		}
		const right = await isRight();
		if (right) await this.#byPair.delete(pair);
		else await Promise.all(counters.map(([limiter, key]) => limiter.penalty(key)));
		return right;
	}
}
