import { sql } from "drizzle-orm";
import { digest } from "../auth/digest.js";
import { prepared } from "../db/connection.js";
import { site } from "../db/schema/index.js";
import { MINUTE } from "../time/clock.js";
import type { LabCore } from "./core.js";

const [userId, now] = [sql.placeholder("userId"), sql.placeholder("now")];

const reservations = sql`(select json_group_array(json_array(
		reservations.id, start, start <= ${now}, "end", ready_at, connect_by, idle_until, connected_at, phase, task,
		iif(phase = 'queued', (select count(*) from seats as ahead where phase = 'queued' and id < seats.id), 0),
		iif(phase = 'queued', (select max(at) from fetches), 0)))
	from reservations left join seats on reservation_id = reservations.id
	where user_id = ${userId} and ended_at is null)`;

const places = sql`(select group_concat((select count(*) from waitlist as ahead where image_id = own.image_id and id <= own.id))
	from waitlist as own where user_id = ${userId})`;

const state = prepared((db) =>
	db.select({ text: sql<string>`rules_version || ${reservations} || coalesce(${places}, '')` }).from(site),
);

/**
 * A mark that changes with a user's own reservations, their places in line and the rules. It also changes each minute,
 * for the time that is left and the counts of free seats. It costs one query, where a page costs many.
 */
export function pulseOf({ db, clock }: LabCore, id: number): string {
	const time = clock.now();
	return digest(`${Math.floor(time / MINUTE)} ${state(db).get({ userId: id, now: time })?.text}`).slice(0, 12);
}
