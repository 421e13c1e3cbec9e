import { and, desc, eq, gt, lte, sql } from "drizzle-orm";
import { type Db, prepared, write } from "../db/connection.js";
import { apiTokens, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { type Clock, DAY, HOUR } from "../time/clock.js";
import { digest } from "./digest.js";
import { randomText } from "./random-text.js";

/** Lets people, and scanners for leaked secrets, tell a token from a password. */
const PREFIX = "carrel_";
const ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const LENGTH = 40;
const SHAPE = new RegExp(`^${PREFIX}[${ALPHABET}]{${LENGTH}}$`);
const MOST_PER_USER = 20;

/** What is known of a token after it has been shown. */
export type ApiToken = Omit<typeof apiTokens.$inferSelect, "digest">;

const liveToken = prepared((db) =>
	db
		.select({ id: apiTokens.id, usedAt: apiTokens.usedAt, user: users })
		.from(apiTokens)
		.innerJoin(users, eq(users.id, apiTokens.userId))
		.where(
			and(
				eq(apiTokens.digest, sql.placeholder("digest")),
				gt(apiTokens.expiresAt, sql.placeholder("now")),
				eq(users.disabled, false),
			),
		),
);

/** Tokens with which programs act as a user. Only their digests are stored. */
export class ApiTokens {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly isLockedOut: (user: User) => boolean,
	) {}

	/** Whether a text has the shape of a token, valid or not. */
	looksLikeOne(text: string): boolean {
		return SHAPE.test(text);
	}

	/** Whose token this is, unless it has expired, was revoked, or its user may not use the site. */
	userOf(token: string): User | undefined {
		const now = this.clock.now();
		const found = this.looksLikeOne(token) ? liveToken(this.db).get({ digest: digest(token), now }) : undefined;
		if (!found || this.isLockedOut(found.user)) return undefined;
		if (found.usedAt === null || found.usedAt <= now - HOUR) {
			this.db.update(apiTokens).set({ usedAt: now }).where(eq(apiTokens.id, found.id)).run();
		}
		return found.user;
	}

	/** Makes a token, and gives it this once. */
	make(user: User, { name, days }: { name: string; days: number }): string {
		const [token, now] = [PREFIX + randomText(ALPHABET, LENGTH), this.clock.now()];
		write(this.db, () => {
			this.db
				.delete(apiTokens)
				.where(and(eq(apiTokens.userId, user.id), lte(apiTokens.expiresAt, now)))
				.run();
			if (this.of(user).length >= MOST_PER_USER) {
				throw new CarrelError("invalid-input", `You can have up to ${MOST_PER_USER} tokens. Revoke one first`);
			}
			this.db
				.insert(apiTokens)
				.values({ userId: user.id, name, digest: digest(token), createdAt: now, expiresAt: now + days * DAY })
				.run();
		});
		return token;
	}

	/** A user's tokens, the latest first. Expired ones stay until the next is made, to explain why a script has stopped. */
	of({ id }: User): ApiToken[] {
		const rows = this.db.select().from(apiTokens).where(eq(apiTokens.userId, id)).orderBy(desc(apiTokens.id)).all();
		return rows.map(({ digest: _, ...token }) => token);
	}

	/** Revokes one of a user's tokens, and gives it if it was still there. */
	revoke(user: User, id: number): ApiToken | undefined {
		const theirs = and(eq(apiTokens.id, id), eq(apiTokens.userId, user.id));
		return this.db.delete(apiTokens).where(theirs).returning().get();
	}
}
