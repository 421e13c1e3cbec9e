import { randomBytes } from "node:crypto";
import { and, eq } from "drizzle-orm";
import { digest } from "../../auth/digest.js";
import { calendarFeeds, type User, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { CalendarEvent } from "../../notify/calendar-file.js";
import type { LabCore } from "../core.js";
import { eventsOf } from "./events.js";

/** Private calendars. A calendar program cannot sign in, so a secret key in the address stands for the user. */
export class Feeds {
	constructor(private readonly core: LabCore) {}

	keyOf({ id }: User): string | undefined {
		const feed = this.core.db.select().from(calendarFeeds).where(eq(calendarFeeds.userId, id)).get();
		return feed && this.core.sealer.open(feed.sealed);
	}

	/** Gives a user a new key, in place of any that they had. */
	renew({ id: userId }: User): void {
		const key = randomBytes(24).toString("base64url");
		const set = { digest: digest(key), sealed: this.core.sealer.seal(key) };
		this.core.db
			.insert(calendarFeeds)
			.values({ userId, ...set })
			.onConflictDoUpdate({ target: calendarFeeds.userId, set })
			.run();
	}

	revoke({ id }: User): void {
		this.core.db.delete(calendarFeeds).where(eq(calendarFeeds.userId, id)).run();
	}

	/** The calendar that a key opens. */
	events(key: string): CalendarEvent[] {
		const feed = this.core.db
			.select({ user: users })
			.from(calendarFeeds)
			.innerJoin(users, eq(users.id, calendarFeeds.userId))
			.where(and(eq(calendarFeeds.digest, digest(key)), eq(users.disabled, false)))
			.get();
		if (!feed) throw new CarrelError("not-found", "This calendar's address is wrong, or has been switched off.");
		return eventsOf(this.core, feed.user);
	}
}
