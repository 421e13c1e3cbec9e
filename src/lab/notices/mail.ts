import { count, eq, lte } from "drizzle-orm";
import { write } from "../../db/connection.js";
import {
	MAIL_TOPICS,
	type MailTopic,
	mutedTopics,
	outbox,
	passwordResets,
	reminders,
	type User,
} from "../../db/schema/index.js";
import { type Letter, LONGEST_DELAY } from "../../notify/mailer.js";
import { type AddressedNews, sendsMail } from "../../notify/outbox.js";
import type { LabCore } from "../core.js";
import { compose } from "./letters/compose.js";
import type { MailLinks } from "./letters/draft.js";
import { type IsConnected, remindOfEnds } from "./reminders.js";

/** The lab's side of mail: who wants what, and what it says. */
export class Mail {
	constructor(private readonly core: LabCore) {}

	get isOn(): boolean {
		return sendsMail(this.core.settings);
	}

	/** How many messages are still to be sent. */
	get waiting(): number {
		return this.core.db.select({ all: count() }).from(outbox).get()?.all ?? 0;
	}

	/** What a user gets: everything that they have not switched off. */
	topicsOf({ id }: User): MailTopic[] {
		const muted = this.core.db.select().from(mutedTopics).where(eq(mutedTopics.userId, id)).all();
		return MAIL_TOPICS.filter((topic) => !muted.some((one) => one.topic === topic));
	}

	chooseTopics({ id: userId }: User, wanted: MailTopic[]): void {
		const { db } = this.core;
		write(db, () => {
			db.delete(mutedTopics).where(eq(mutedTopics.userId, userId)).run();
			for (const topic of MAIL_TOPICS.filter((one) => !wanted.includes(one))) {
				db.insert(mutedTopics).values({ userId, topic }).run();
			}
		});
	}

	/** Queues the warnings of an end that are due. */
	remind(isConnected: IsConnected): void {
		remindOfEnds(this.core, isConnected);
	}

	/** Puts news into words, unless it is stale. */
	compose(news: AddressedNews, links: MailLinks): Letter | undefined {
		return compose(this.core, news, links);
	}

	/** Deletes what has had its time, even if the site no longer sends mail. */
	sweep(): void {
		const { db, clock } = this.core;
		db.delete(outbox)
			.where(lte(outbox.createdAt, clock.now() - LONGEST_DELAY))
			.run();
		db.delete(reminders).where(lte(reminders.end, clock.now())).run();
		db.delete(passwordResets).where(lte(passwordResets.expiresAt, clock.now())).run();
	}
}
