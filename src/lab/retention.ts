import { and, inArray, lt, type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import * as tables from "../db/schema/index.js";
import { writeInTurn } from "../db/write-queue.js";
import { DAY } from "../time/clock.js";
import type { LabCore } from "./core.js";

const ROWS_AT_ONCE = 200;
/** An expired token is listed for this long, to explain why a script has stopped. */
const EXPIRED_TOKENS_STAY = 30 * DAY;

/** Deletes the records that have had their time, in steps that hold up no page. */
export async function enforceRetention(
	{ db, clock, settings }: Pick<LabCore, "db" | "clock" | "settings">,
	signal?: AbortSignal,
): Promise<void> {
	const now = clock.now();
	const history = now - settings.retention.history_days * DAY;
	const isCounted = sql`tallied = 1`;
	const hasNoSeat = sql`not exists (select 1 from seats where reservation_id = reservations.id)`;
	const rules: [SQLiteTable, SQL | undefined][] = [
		[tables.reservations, and(lt(tables.reservations.endedAt, history), isCounted, hasNoSeat)],
		[tables.refusals, and(lt(tables.refusals.at, history), isCounted)],
		[tables.seatFailures, lt(tables.seatFailures.at, history)],
		[tables.maintenanceWindows, lt(tables.maintenanceWindows.end, history)],
		[tables.announcements, lt(tables.announcements.end, history)],
		[tables.audit, lt(tables.audit.at, now - settings.retention.audit_days * DAY)],
		[tables.apiTokens, lt(tables.apiTokens.expiresAt, now - EXPIRED_TOKENS_STAY)],
		[tables.invitations, lt(tables.invitations.expiresAt, now)],
		[tables.idempotencyKeys, lt(tables.idempotencyKeys.expiresAt, now)],
	];
	for (const [table, isOld] of rules) {
		const some = db.select({ rowid: sql`rowid` }).from(table).where(isOld).limit(ROWS_AT_ONCE);
		while (!signal?.aborted && some.get()) {
			await writeInTurn(db, () => db.delete(table).where(inArray(sql`rowid`, some)).run());
		}
	}
}
