import type { AuditEntry } from "../../src/db/schema/index.js";
import type { Html } from "../html.js";

const short = (text: string): string => (text.length > 300 ? `${text.slice(0, 300)}…` : text);

/** What an audit entry changed, from what to what. */
export function Changes({ before, after }: Pick<AuditEntry, "before" | "after">): Html {
	return (
		<ul class="changes">
			{Object.keys({ ...before, ...after }).map((label) => (
				<li>
					<span class="hint">{label}:</span> {before[label] && <del>{short(before[label])}</del>}
					{before[label] && after[label] && " → "}
					{after[label] && <ins>{short(after[label])}</ins>}
				</li>
			))}
		</ul>
	);
}
