import { and, eq, gt, isNotNull, isNull, lte, or, sql } from "drizzle-orm";
import { prepared, write } from "../../db/connection.js";
import { reminders, reservations, type User, users } from "../../db/schema/index.js";
import { tell } from "../../notify/outbox.js";
import { DAY, MINUTE } from "../../time/clock.js";
import type { LabCore } from "../core.js";

/** A reservation of this length is not watched, and so gets a day's warning. */
const LONG = 3 * DAY;

/** Whether a user is in the seat of their reservation at this moment. */
export type IsConnected = (user: User, reservationId: number) => boolean;

const unwarned = prepared((db) => {
	const { id, start, end, endedAt, leadId, blockTimeId, connectedAt, idleUntil, purpose, unattended } = reservations;
	const [now, warning] = [sql.placeholder("now"), sql.placeholder("warning")];
	const length = sql`(${end} - ${start})`;
	return db
		.select({ id, end, user: users })
		.from(reservations)
		.innerJoin(users, eq(users.id, reservations.userId))
		.where(
			and(
				and(isNull(endedAt), lte(start, now), gt(end, now)),
				sql`${end} - ${now} <= iif(${length} >= ${LONG}, ${DAY}, ${warning}) and ${length} > 2 * ${warning}`,
				// A further machine follows its main one, a class ends with its lesson, and an idle seat may go sooner.
				and(isNull(leadId), isNull(blockTimeId), sql`coalesce(${idleUntil}, ${end}) >= ${end}`),
				// A seat that nobody has used holds no work to save.
				or(isNotNull(connectedAt), eq(purpose, "server"), eq(unattended, true)),
				sql`not exists (select 1 from reminders where reservation_id = ${id} and reminders."end" = ${end})`,
			),
		);
});

/** Mails those whose reservation is about to end, once for each end. Whoever is connected is warned there instead. */
export function remindOfEnds(core: LabCore, isConnected: IsConnected): void {
	const { db, clock, settings } = core;
	const [now, warning] = [clock.now(), settings.seats.warn_minutes * MINUTE];
	const due = unwarned(db).all({ now, warning });
	if (due.length === 0) return;
	write(db, () => {
		for (const { id: reservationId, end, user } of due) {
			db.insert(reminders)
				.values({ reservationId, end })
				.onConflictDoUpdate({ target: reminders.reservationId, set: { end } })
				.run();
			if (end - now <= warning && isConnected(user, reservationId)) continue;
			tell(core, [user.id], { kind: "ending soon", reservationId, end });
		}
	});
}
