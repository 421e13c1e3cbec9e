import { and, desc, eq, gte, lt, sql } from "drizzle-orm";
import { holdsWords } from "../../db/conditions.js";
import { type AuditEntry, audit, type SubjectType } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { Instant } from "../../time/clock.js";
import { fetchPage, type Paged } from "../paging.js";
import { type Authority, insist } from "./authority.js";

const MOST_EXPORTED = 50_000;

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
		return fetchPage(this.#query(filter), page);
	}

	/** All that matches. Too many are refused, since a file that was cut short would pass for complete. */
	all(filter: AuditFilter): AuditEntry[] {
		const entries = this.#query(filter)
			.limit(MOST_EXPORTED + 1)
			.offset(0)
			.all();
		if (entries.length <= MOST_EXPORTED) return entries;
		throw new CarrelError("too-large", `An export holds up to ${MOST_EXPORTED} entries. Choose fewer days.`);
	}

	#query({ q, actorId, type, from, before }: AuditFilter): Parameters<typeof fetchPage<AuditEntry>>[0] {
		insist(this.by.permits("viewAudit"));
		const conditions = [
			holdsWords(audit.subject, q),
			actorId === undefined ? undefined : sql`${audit.actorId} is ${actorId}`,
			type && eq(audit.subjectType, type),
			from === undefined ? undefined : gte(audit.at, from),
			before === undefined ? undefined : lt(audit.at, before),
		];
		return this.by.db
			.select()
			.from(audit)
			.where(and(...conditions))
			.orderBy(desc(audit.at), desc(audit.id));
	}
}
