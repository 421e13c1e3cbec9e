import { availableParallelism } from "node:os";
import { CarrelError } from "../errors/carrel-error.js";

/** One core is left for the pages, and one of Node's four threads for files. */
const AT_ONCE = Math.max(1, Math.min(3, availableParallelism() - 1));
/** More than a browser would wait for. */
const MOST_WAITING = 2000;

const waiting: (() => void)[] = [];
let running = 0;

/** Runs a hash once there is a core for it, so that a crowd that signs in slows down nobody who has. */
export async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
	if (waiting.length >= MOST_WAITING)
		throw new CarrelError("too-fast", "Many people are signing in. Try again in a minute.");
	if (running < AT_ONCE) running++;
	else await new Promise<void>((resolve) => waiting.push(resolve));
	try {
		return await work();
	} finally {
		const next = waiting.shift();
		if (next) next();
		else running--;
	}
}
