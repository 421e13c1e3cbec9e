import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { CarrelError } from "../errors/carrel-error.js";

export const LOCK_FILE = "serve.lock";

/**
 * Claims a data folder for one server, because two reconcilers would stop each other's seats. Returns what
 * releases it. SQLite supplies the lock: it works on every platform, and dies with the process.
 */
export function lockFolder(folder: string, refusal = `Another Carrel is already serving ${folder}.`): () => void {
	const lock = new Sqlite(join(folder, LOCK_FILE), { timeout: 0 });
	try {
		lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
	} catch (cause) {
		lock.close();
		if (CarrelError.from(cause).code !== "database-busy") throw cause;
		throw new CarrelError("cannot-start", refusal);
	}
	return () => lock.close();
}
