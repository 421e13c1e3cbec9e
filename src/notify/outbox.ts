import type { Settings } from "../config/settings.js";
import type { Db } from "../db/connection.js";
import { outbox } from "../db/schema/index.js";
import type { Clock } from "../time/clock.js";
import type { News } from "./news.js";

/** Puts news for some users into the outbox, within the change that it is about. */
export function tell({ db, clock }: { db: Db; clock: Clock; settings: Settings }, userIds: number[], news: News): void {
	for (const userId of userIds) db.insert(outbox).values({ userId, news, createdAt: clock.now() }).run();
}
