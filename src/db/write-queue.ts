import { CarrelError } from "../errors/carrel-error.js";
import { SECOND } from "../time/clock.js";
import { type Db, perDatabase, write } from "./connection.js";
import { inThisTrace, untraced } from "./query-trace.js";

/** No more writes join a transaction that has run for this many milliseconds, so that pages get their turn. */
const LONGEST_TRANSACTION = 10;
/** How long a write waits for another process to give up the lock, and the pause between its tries. */
const LOCK_WAIT = { longest: 5 * SECOND, pause: 100 };

interface Waiting {
	work(): unknown;
	resolve(result: unknown): void;
	reject(error: unknown): void;
	since: number;
}

class WriteQueue {
	readonly #waiting: Waiting[] = [];

	constructor(private readonly db: Db) {}

	add(waiting: Waiting): void {
		if (this.#waiting.push(waiting) === 1) untraced(() => setImmediate(() => this.#commit()));
	}

	#commit(): void {
		const waiting = this.#waiting;
		const outcomes: (() => void)[] = [];
		let pause = 0;
		try {
			write(this.db, () => {
				const until = performance.now() + LONGEST_TRANSACTION;
				do outcomes.push(this.#attempt(waiting[outcomes.length] as Waiting));
				while (outcomes.length < waiting.length && performance.now() < until);
			});
			waiting.splice(0, outcomes.length);
			for (const tell of outcomes) tell();
		} catch (error) {
			const isLocked = CarrelError.from(error).code === "database-busy";
			const patient = waiting.findIndex(({ since }) => isLocked && performance.now() - since < LOCK_WAIT.longest);
			for (const { reject } of waiting.splice(0, patient < 0 ? waiting.length : patient)) reject(error);
			pause = LOCK_WAIT.pause;
		}
		if (waiting.length === 0) return;
		if (pause > 0) setTimeout(() => this.#commit(), pause);
		else setImmediate(() => this.#commit());
	}

	/** Gives what will tell its caller the outcome, which must wait for the commit. */
	#attempt({ work, resolve, reject }: Waiting): () => void {
		try {
			const result = write(this.db, work);
			return () => resolve(result);
		} catch (error) {
			// After some failures, such as a full disk, SQLite has rolled back everything.
			if (!this.db.$client.inTransaction) throw error;
			return () => reject(error);
		}
	}
}

const queueOf = perDatabase((db) => new WriteQueue(db));

/**
 * Like {@link write}, for a server. Writes that come together share one commit, each all or nothing, and none
 * resolves before it is on the disk. While another process has the lock they wait, and pages are still served.
 */
export function writeInTurn<Result>(db: Db, work: () => Result): Promise<Result> {
	return new Promise((resolve, reject) => {
		queueOf(db).add({
			work: inThisTrace(work),
			resolve: resolve as Waiting["resolve"],
			reject,
			since: performance.now(),
		});
	});
}
