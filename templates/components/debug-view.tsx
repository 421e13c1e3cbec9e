import type { TimedQuery } from "../../src/db/query-trace.js";
import type { Html } from "../html.js";

export interface DebugInfo {
	requestId: string;
	mode: string | undefined;
	data: unknown;
	queries: TimedQuery[];
	stack: string | undefined;
}

/** What a developer sees below each page. It is open when there was an error. */
export function DebugView({ requestId, mode, data, queries, stack }: DebugInfo): Html {
	const total = queries.reduce((sum, query) => sum + query.milliseconds, 0);
	return (
		<aside class="debug" aria-label="Debug view">
			<details open={stack !== undefined}>
				<summary>
					Debug: mode {mode ?? "unknown"}, {queries.length} queries in {total.toFixed(2)} ms, request {requestId}
				</summary>
				<dl>
					<dt>Continuation data</dt>
					<dd>
						<pre>{JSON.stringify(data) ?? "none"}</pre>
					</dd>
					{stack && <dt>Stack</dt>}
					{stack && (
						<dd>
							<pre>{stack}</pre>
						</dd>
					)}
					<dt>Queries</dt>
					{queries.map(({ sql, milliseconds }) => (
						<dd>
							<pre>
								<b>{milliseconds.toFixed(3)} ms</b> {sql}
							</pre>
						</dd>
					))}
				</dl>
			</details>
		</aside>
	);
}
