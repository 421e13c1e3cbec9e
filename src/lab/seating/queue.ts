import { and, eq, gt, inArray, isNull, lte, sql } from "drizzle-orm";
import { prepared, write } from "../../db/connection.js";
import { computers, fetches, type Host, imageRevisions, reservations, seats } from "../../db/schema/index.js";
import type { WantedSource } from "../../machines/ledger.js";
import { DAY } from "../../time/clock.js";
import { inService, KIND_RUN_BY } from "../booking/eligibility.js";
import type { LabCore } from "../core.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { atHost } from "./places.js";
import { hasSource } from "./plans.js";

/** How long before a reservation its host gets its source. */
const FETCH_AHEAD = DAY;

/** The source in a seat's plan. */
export const plannedSource = sql<string>`seats.plan ->> 'source'`;

const pending = prepared((db) =>
	db
		.select({
			id: seats.id,
			phase: seats.phase,
			computerId: seats.computerId,
			reservationId: seats.reservationId,
			source: plannedSource,
			originId: imageRevisions.originId,
			fetch: fetches.state,
		})
		.from(seats)
		.innerJoin(computers, eq(computers.id, seats.computerId))
		.innerJoin(imageRevisions, eq(imageRevisions.id, seats.revisionId))
		.leftJoin(fetches, and(eq(fetches.hostId, computers.hostId), eq(fetches.source, plannedSource)))
		.where(inArray(seats.phase, ["queued", "starting"]))
		.orderBy(sql`seats.reservation_id is null`, seats.id),
);

const comingSources = prepared((db) =>
	db
		.selectDistinct({ hostId: computers.hostId, source: imageRevisions.source, originId: imageRevisions.originId })
		.from(reservations)
		.innerJoin(computers, eq(computers.id, reservations.computerId))
		.innerJoin(imageRevisions, eq(imageRevisions.id, reservations.revisionId))
		.leftJoin(fetches, and(eq(fetches.hostId, computers.hostId), eq(fetches.source, imageRevisions.source)))
		.where(
			and(
				isNull(reservations.endedAt),
				gt(reservations.start, sql.placeholder("now")),
				lte(reservations.start, sql.placeholder("until")),
				sql`image_revisions.source <> '' and fetches.state is not 'done'`,
			),
		),
);

const startingTurn = prepared((db) =>
	db
		.update(seats)
		.set({ phase: "starting" })
		.where(and(eq(seats.id, sql.placeholder("id")), eq(seats.phase, "queued"))),
);

const lacksSource = ({ source, fetch }: { source: string; fetch: string | null }): boolean =>
	source !== "" && fetch !== "done";

/** Lets queued seats start, as far as each host has room: in the order they came, and spares last. */
export function advanceQueues({ db, clock }: LabCore): void {
	const rows = pending(db).all();
	const rules = rulebookOf(db);
	const computerOf = ({ computerId }: { computerId: number }): Machine => rules.computers.get(computerId) as Machine;
	const starting = new Map<Host, number>();
	const takeTurn = (host: Host): unknown => starting.set(host, (starting.get(host) ?? 0) + 1);
	for (const row of rows) if (row.phase === "starting") takeTurn(computerOf(row).host);

	const queued = rows.filter(({ phase }) => phase === "queued");
	const stranded = queued.filter((row) => !inService(computerOf(row)));
	const next = queued.filter((row) => {
		const { host } = computerOf(row);
		const hasRoom = host.backend === "booking" || (starting.get(host) ?? 0) < host.startsAtOnce;
		return inService(computerOf(row)) && !lacksSource(row) && hasRoom && takeTurn(host);
	});
	if (next.length + stranded.length === 0) return;
	write(db, () => {
		const still = (id: number): ReturnType<typeof and> => and(eq(seats.id, id), eq(seats.phase, "queued"));
		for (const { id } of next) startingTurn(db).run({ id });
		for (const { id, reservationId } of stranded) {
			db.delete(seats).where(still(id)).run();
			db.update(reservations)
				.set({ unseatedAt: clock.now() })
				.where(eq(reservations.id, reservationId ?? 0))
				.run();
		}
	});
}

/** The sources that hosts lack: for seats in the queue, and for the reservations of the coming day. */
export function wantedSources(core: LabCore): WantedSource[] {
	const { db, clock } = core;
	const rules = rulebookOf(db);
	const fetchesAny = ({ backend, problem }: Host): boolean => hasSource({ kind: KIND_RUN_BY[backend] }) && !problem;
	if (![...rules.hosts.values()].some(fetchesAny)) return [];

	const queued = pending(db)
		.all()
		.filter((row) => row.phase === "queued" && lacksSource(row))
		.map((row) => ({ ...row, hostId: (rules.computers.get(row.computerId) as Machine).hostId, urgent: true }));
	const coming = comingSources(db).all({ now: clock.now(), until: clock.now() + FETCH_AHEAD });
	const wanted = new Map<string, WantedSource>();
	for (const { hostId, source, originId, urgent } of [...coming.map((row) => ({ ...row, urgent: false })), ...queued]) {
		const [host, origin] = [rules.hosts.get(hostId) as Host, rules.hosts.get(originId ?? 0)];
		const from = origin && origin !== host && origin.deletedAt === null ? atHost(core, origin, rules).place : undefined;
		if (fetchesAny(host))
			wanted.set(`${hostId} ${source}`, { at: atHost(core, host, rules), source, origin: from, urgent });
	}
	return [...wanted.values()];
}
