import { computers, type Ending, users } from "../../db/schema/index.js";
import { MINUTE } from "../../time/clock.js";
import { existing, type Migration } from "./migration.js";
import { revisionFinder } from "./requests.js";
import type { HistoryRow } from "./staged-dump.js";

const ENDINGS = new Map<string, Ending>([
	["deleted", "cancelled"],
	["released", "released"],
	["noack", "unclaimed"],
	["nologin", "unclaimed"],
	["timeout", "idle"],
	["failed", "failed"],
	["failedtest", "failed"],
]);

/** Brings past reservations and refusals, one at a time. `live` are the lines of those that are not past. */
export function bringHistory(migration: Migration, live: Set<number | null>, hostId: number): void {
	const { db, dump, report, now, instant } = migration;
	const [user, computer, revisionOf] = [existing(db, users), existing(db, computers), revisionFinder(migration)];
	// There may be millions, and the query builder would take most of the time.
	const addPast = db.$client.prepare(`
		INSERT INTO reservations (user_id, image_id, revision_id, computer_id, lead_id, start, "end", created_at, ready_at, connected_at, ending, ended_at)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`);
	// VCL does not say why, but it logged only the refusals that were for lack of a computer.
	const addRefusal = db.$client.prepare(
		"INSERT INTO refusals (at, user_id, image_id, reason) VALUES (?, ?, ?, 'full')",
	);

	let unknownComputer: number | undefined;
	const computerOf = (id: number | null): number => {
		if (computer(id) !== null) return id as number;
		unknownComputer ??= db.insert(computers).values({ name: "Unknown", hostId, deletedAt: now }).returning().get().id;
		return unknownComputer;
	};

	let [past, refused, leadId] = [0, 0, null as number | bigint | null];
	for (const row of dump.history()) {
		const { userid, imageid, first } = row;
		if (first) leadId = null;
		if (live.has(row.id) || !(first || leadId)) continue;
		const [start, revisionId] = [instant(row.start), revisionOf(imageid, row.imagerevisionid)];
		if (user(userid) === null) report.leave("Lines of history by VCL's own accounts, or by users who are gone");
		else if (revisionId === undefined) report.leave("Lines of history whose image is gone");
		else if (start === null) report.leave("Lines of history with no start");
		else if (!row.wasavailable) refused += addRefusal.run(Math.min(start, now), userid, imageid).changes;
		else {
			const machine = [userid, imageid, revisionId, computerOf(row.computerid), leadId];
			const { lastInsertRowid } = addPast.run(...machine, ...courseOf(migration, row, start));
			if (first) [past, leadId] = [past + 1, lastInsertRowid];
		}
	}
	report.count("past reservations", past);
	report.count("past refusals", refused);
}

type Course = [
	start: number,
	end: number,
	createdAt: number,
	readyAt: number | null,
	connectedAt: number | null,
	ending: Ending,
	endedAt: number,
];

function courseOf({ now, instant }: Migration, row: HistoryRow, start: number): Course {
	const [planned, final] = [instant(row.initialend), instant(row.finalend)];
	const endedAt = Math.min(final ?? planned ?? start, now);
	const ending = ENDINGS.get(row.ending) ?? (endedAt <= start ? "cancelled" : "finished");
	const end = Math.max(ending === "finished" ? 0 : (planned ?? 0), final ?? planned ?? 0, start + MINUTE);
	const hadSeat = ending !== "cancelled" && ending !== "failed" && start < endedAt;
	const readyAt = hadSeat ? Math.min(Math.max(instant(row.loaded) ?? start, start), endedAt) : null;
	return [start, end, Math.min(start, endedAt), readyAt, ending === "unclaimed" ? null : readyAt, ending, endedAt];
}
