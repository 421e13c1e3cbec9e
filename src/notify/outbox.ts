import { and, eq, getTableColumns, lte, ne, type SQL, sql } from "drizzle-orm";
import type { Settings } from "../config/settings.js";
import { among, fixed } from "../db/conditions.js";
import { type Db, prepared } from "../db/connection.js";
import { outbox, type User, users } from "../db/schema/index.js";
import { type Clock, type Instant, SECOND } from "../time/clock.js";
import { type News, TOPIC_OF } from "./news.js";

/** Someone who is watching their seat start connects within this time, and needs no mail. */
const TIME_TO_CONNECT = 30 * SECOND;

/** News with its recipient, and the time at which it was told. */
export interface AddressedNews {
	news: News;
	user: User;
	createdAt: Instant;
}

/** News for one user, whose turn has come. */
export interface DueNews extends Omit<typeof outbox.$inferSelect, "news"> {
	news: News;
	/** Absent if they can no longer be mailed, or have since switched this off. */
	user: User | undefined;
}

/** Whether the site has a mail server. */
export const sendsMail = (settings: Settings): boolean => settings.mail.host !== undefined;

function takes({ kind }: News): SQL | undefined {
	const isWanted = sql`not exists (select 1 from muted_topics where user_id = ${users.id} and topic = ${TOPIC_OF[kind]})`;
	return and(ne(users.email, ""), eq(users.disabled, false), isWanted);
}

/** Puts news for some users into the outbox, within the change that it is about. It replaces the same news, if that is still there. */
export function tell(core: { db: Db; clock: Clock; settings: Settings }, userIds: number[], news: News): void {
	if (!sendsMail(core.settings)) return;
	const { db, clock } = core;
	const createdAt = clock.now();
	const dueAt = createdAt + (news.kind === "ready" ? TIME_TO_CONNECT : 0);
	const isSame = sql`json_remove(${outbox.news}, '$.reason') = json_remove(${JSON.stringify(news)}, '$.reason')`;
	db.delete(outbox)
		.where(and(among(outbox.userId, userIds), isSame))
		.run();
	const takers = db
		.select({ userId: users.id })
		.from(users)
		.where(and(among(users.id, userIds), takes(news)));
	for (const { userId } of takers.all()) db.insert(outbox).values({ userId, news, createdAt, dueAt }).run();
}

const firstDue = prepared((db) =>
	db
		.select(getTableColumns(outbox))
		.from(outbox)
		.where(lte(outbox.dueAt, sql.placeholder("now")))
		.orderBy(outbox.dueAt, outbox.id)
		.limit(fixed(1)),
);

/** The news that has been due for longest. */
export function nextDue(db: Db, now: Instant): DueNews | undefined {
	const row = firstDue(db).get({ now });
	if (!row) return undefined;
	const news = row.news as News;
	const user = db
		.select()
		.from(users)
		.where(and(eq(users.id, row.userId), takes(news)))
		.get();
	return { ...row, news, user };
}
