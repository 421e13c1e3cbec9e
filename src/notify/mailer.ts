import { eq } from "drizzle-orm";
import type { Logger } from "pino";
import { digest } from "../auth/digest.js";
import type { Db } from "../db/connection.js";
import { outbox } from "../db/schema/index.js";
import { type Clock, DAY, type Instant, MINUTE, SECOND } from "../time/clock.js";
import { explain, faultOf, type MailAccess, type MailServer, type Message, openMailServer } from "./mail-server.js";
import { type AddressedNews, type DueNews, nextDue } from "./outbox.js";

/** How long news is kept, if it could not be sent and has not gone stale sooner. */
export const LONGEST_DELAY = 3 * DAY;

const pauseAfter = (failures: number): number => Math.min(5 * SECOND * 2 ** (failures - 1), 5 * MINUTE);

/** News in words. */
export type Letter = Pick<Message, "subject" | "text">;

interface MailerOptions extends MailAccess {
	db: Db;
	clock: Clock;
	log: Logger;
	/** Tells this site's messages from another's. */
	label: string;
	/** Gives nothing for news that is stale. */
	compose(news: AddressedNews): Letter | undefined;
}

/** Empties the outbox. News leaves it only after the server has taken it, so a crash may repeat a mail but loses none. */
export class Mailer {
	readonly #closing = new AbortController();
	#round: Promise<void> | undefined;
	/** How many times in a row the server has failed, and when to try it again. */
	#outage: { failures: number; until: Instant } = { failures: 0, until: 0 };

	constructor(private readonly options: MailerOptions) {}

	/** Sends what is due, unless that is under way already. It never rejects. */
	pass(): Promise<void> {
		this.#round ??= this.#sendAll()
			.catch((err) => {
				this.#pause();
				this.options.log.error({ err }, "The outbox could not be worked on");
			})
			.finally(() => {
				this.#round = undefined;
			});
		return this.#round;
	}

	/** Stops, after a moment for the message that is on its way. */
	async close(): Promise<void> {
		this.#outage.until = Number.POSITIVE_INFINITY;
		const impatience = setTimeout(() => this.#closing.abort(), 2 * SECOND);
		await this.#round;
		clearTimeout(impatience);
		this.#closing.abort();
	}

	#next(): DueNews | undefined {
		const now = this.options.clock.now();
		return now < this.#outage.until ? undefined : nextDue(this.options.db, now);
	}

	async #sendAll(): Promise<void> {
		let server: MailServer | undefined;
		try {
			for (let due = this.#next(); due; due = this.#next()) {
				try {
					const message = this.#messageFor(due);
					if (message) {
						server ??= await openMailServer(this.options, this.#closing.signal);
						await server.send(message);
						this.#outage.failures = 0;
						this.options.log.debug({ kind: due.news.kind, user: due.userId }, "Mailed");
					}
					this.#remove(due);
				} catch (error) {
					this.#failed(due, error);
				}
			}
		} finally {
			server?.close();
		}
	}

	#messageFor({ id, user, news, createdAt }: DueNews): Message | undefined {
		const { clock, label, compose } = this.options;
		const letter = user && clock.now() - createdAt < LONGEST_DELAY && compose({ user, news, createdAt });
		if (!letter) return undefined;
		const to = { name: `${user.firstName} ${user.lastName}`.trim(), address: user.email };
		return { ...letter, to, id: digest(`${label} ${id} ${createdAt}`), date: new Date(clock.now()) };
	}

	#failed(due: DueNews, error: unknown): void {
		const { db, clock, log } = this.options;
		const fault = faultOf(error);
		const facts = { kind: due.news.kind, user: due.userId, reason: explain(error) };
		if (fault === "refused") {
			log.warn(facts, "The mail server refused a message for good");
			this.#remove(due);
			return;
		}
		log.warn(facts, "A message could not be sent, and will be tried again");
		// It goes to the back in either case, so that one bad message cannot hold up the rest.
		const failures = due.failures + 1;
		db.update(outbox)
			.set({ failures, dueAt: clock.now() + pauseAfter(failures) })
			.where(eq(outbox.id, due.id))
			.run();
		if (fault === "server") this.#pause();
	}

	#pause(): void {
		const failures = this.#outage.failures + 1;
		this.#outage = { failures, until: Math.max(this.#outage.until, this.options.clock.now() + pauseAfter(failures)) };
	}

	#remove({ id }: DueNews): void {
		this.options.db.delete(outbox).where(eq(outbox.id, id)).run();
	}
}
