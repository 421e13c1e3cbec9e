import { TransactionRollbackError } from "drizzle-orm/errors";
import { type Db, write } from "../../db/connection.js";

/** Does some work and undoes it, to learn exactly what it would come to. */
export function rehearse<Result>(db: Db, work: () => Result): Result {
	let outcome: { result: Result } | undefined;
	try {
		return write(db, () => {
			outcome = { result: work() };
			throw new TransactionRollbackError();
		});
	} catch (error) {
		if (outcome && error instanceof TransactionRollbackError) return outcome.result;
		throw error;
	}
}
