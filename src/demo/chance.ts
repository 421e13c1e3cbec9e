/** Draws that look random, and are the same for the same seed. Not for secrets. */
export class Chance {
	#state: number;

	constructor(seed: number) {
		this.#state = seed;
	}

	/** A whole number from 0 up to `limit`, by Mulberry32. */
	below(limit: number): number {
		this.#state = (this.#state + 0x6d2b79f5) | 0;
		let mixed = Math.imul(this.#state ^ (this.#state >>> 15), 1 | this.#state);
		mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
		return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
	}

	pick<Thing>(things: readonly Thing[]): Thing {
		return things[this.below(things.length)] as Thing;
	}

	/** An index into whole-number weights, each as likely as it is heavy. */
	weighted(weights: readonly number[]): number {
		let left = this.below(weights.reduce((sum, weight) => sum + weight));
		return weights.findIndex((weight) => {
			left -= weight;
			return left < 0;
		});
	}
}
