import { and, desc, eq, gte, lt, type SQL, sql } from "drizzle-orm";
import { among, holdsWords } from "../../db/conditions.js";
import { type AuditEntry, audit, type SubjectType } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { Instant } from "../../time/clock.js";
import { fetchPage, type Paged } from "../paging.js";
import { type Authority, insist } from "./authority.js";

const MOST_EXPORTED = 50_000;
const NEWEST_FIRST = [desc(audit.at), desc(audit.id)];

export interface AuditFilter {
	/** Words in the name of what was changed. */
	q?: string;
	/** Null for the command line. */
	actorId?: number | null | undefined;
	type?: SubjectType | undefined;
	from?: Instant | undefined;
	before?: Instant | undefined;
}

/** Reads who changed what. Entries are written by `Authority.record`, and never altered. */
export class AuditTrail {
	constructor(private readonly by: Authority) {}

	list(filter: AuditFilter, page?: number): Paged<AuditEntry> {
		return fetchPage(this.#query(this.#matching(filter)), page);
	}

	/** All that matches. Too many are refused, since a file that was cut short would pass for complete. */
	all(filter: AuditFilter): Iterable<AuditEntry> {
		const ids = this.by.db
			.select({ id: audit.id })
			.from(audit)
			.where(this.#matching(filter))
			.orderBy(...NEWEST_FIRST)
			.limit(MOST_EXPORTED + 1)
			.values()
			.flat() as number[];
		if (ids.length <= MOST_EXPORTED) return this.#withIds(ids);
		throw new CarrelError("too-large", `An export holds up to ${MOST_EXPORTED} entries. Choose fewer days.`);
	}

	/** Reads a few at a time, so that the reader can pause for others. */
	*#withIds(ids: number[]): Iterable<AuditEntry> {
		for (let first = 0; first < ids.length; first += 250) {
			yield* this.#query(among(audit.id, ids.slice(first, first + 250))).all();
		}
	}

	#query(condition: SQL | undefined): Parameters<typeof fetchPage<AuditEntry>>[0] & { all(): AuditEntry[] } {
		return this.by.db
			.select()
			.from(audit)
			.where(condition)
			.orderBy(...NEWEST_FIRST);
	}

	#matching({ q, actorId, type, from, before }: AuditFilter): SQL | undefined {
		insist(this.by.permits("viewAudit"));
		return and(
			holdsWords(audit.subject, q),
			actorId === undefined ? undefined : sql`${audit.actorId} is ${actorId}`,
			type && eq(audit.subjectType, type),
			from === undefined ? undefined : gte(audit.at, from),
			before === undefined ? undefined : lt(audit.at, before),
		);
	}
}
