import { AsyncLocalStorage } from "node:async_hooks";
import type { Database } from "better-sqlite3";

/** One statement that ran. Its parameters are left out, because they hold passwords and hashes. */
export interface TimedQuery {
	sql: string;
	milliseconds: number;
}

const trace = new AsyncLocalStorage<TimedQuery[]>();

/** Runs `work`, and adds each query that it makes to `queries`. */
export function traceQueries<Result>(queries: TimedQuery[], work: () => Result): Result {
	return trace.run(queries, work);
}

/** Runs `work` outside any trace. Background work that a request wakes would otherwise stay in its trace for good. */
export function untraced(work: () => void): void {
	trace.exit(work);
}

/** Keeps `work` in the present trace, if there is one, wherever it is run. */
export function inThisTrace<Result>(work: () => Result): () => Result {
	const queries = trace.getStore();
	return queries ? () => trace.run(queries, work) : work;
}

/** Makes a connection's statements report to the trace that they run in, if any. */
export function timeQueries(sqlite: Database): void {
	const prepare = sqlite.prepare.bind(sqlite);
	sqlite.prepare = ((sql: string) => {
		const statement = prepare(sql);
		for (const method of ["run", "get", "all"] as const) {
			Object.assign(statement, { [method]: timed(sql, statement[method].bind(statement)) });
		}
		return statement;
	}) as Database["prepare"];
}

function timed(sql: string, execute: (...parameters: unknown[]) => unknown): typeof execute {
	return (...parameters) => {
		const queries = trace.getStore();
		if (!queries) return execute(...parameters);
		const began = performance.now();
		try {
			return execute(...parameters);
		} finally {
			queries.push({ sql, milliseconds: performance.now() - began });
		}
	};
}
