import { randomBytes } from "node:crypto";
import { and, desc, eq, gt, lte, ne, notInArray, sql } from "drizzle-orm";
import { type Db, prepared } from "../db/connection.js";
import { signIns, type User, users } from "../db/schema/index.js";
import type { Clock } from "../time/clock.js";
import { digest } from "./digest.js";

const MOST_PER_USER = 50;

/** Where a request came from. */
export interface Client {
	address: string;
	userAgent: string;
}

/** One browser in which a user is signed in. */
export interface SignIn {
	id: string;
	user: User;
	/** The user as whom this admin is seeing the site, if any. */
	viewingAs: User | undefined;
}

const liveSignIn = prepared((db) =>
	db
		.select({ user: users, viewingAsId: signIns.viewingAsId })
		.from(signIns)
		.innerJoin(users, eq(users.id, signIns.userId))
		.where(
			and(
				eq(signIns.id, sql.placeholder("id")),
				gt(signIns.expiresAt, sql.placeholder("now")),
				eq(users.disabled, false),
			),
		),
);

/** Sign-ins, kept on the server so that each can be revoked. */
export class SignIns {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly lifetime: number,
	) {}

	/** Starts a sign-in. The token is the cookie's value, and is not stored. */
	start(user: User, client: Client): { id: string; token: string } {
		const token = randomBytes(32).toString("base64url");
		const id = digest(token);
		const now = this.clock.now();
		const own = eq(signIns.userId, user.id);
		const newest = this.db.select({ id: signIns.id }).from(signIns).where(own).orderBy(desc(signIns.createdAt));
		this.db
			.delete(signIns)
			.where(and(own, notInArray(signIns.id, newest.limit(MOST_PER_USER - 1))))
			.run();
		this.db
			.insert(signIns)
			.values({ id, userId: user.id, ...client, createdAt: now, expiresAt: now + this.lifetime })
			.run();
		return { id, token };
	}

	/** The sign-in that a cookie stands for, unless it has expired, was revoked, or its user is disabled. */
	find(token: string): SignIn | undefined {
		return this.byId(digest(token));
	}

	/** Like `find`, for asking again while a connection stays open. */
	byId(id: string): SignIn | undefined {
		const row = liveSignIn(this.db).get({ id, now: this.clock.now() });
		if (!row) return undefined;
		const { user, viewingAsId } = row;
		const isViewing = viewingAsId !== null && user.adminLevel !== "none";
		return {
			id,
			user,
			viewingAs: isViewing ? this.db.select().from(users).where(eq(users.id, viewingAsId)).get() : undefined,
		};
	}

	/** Where a user is signed in, the latest first. */
	of(user: User): (typeof signIns.$inferSelect)[] {
		const live = and(eq(signIns.userId, user.id), gt(signIns.expiresAt, this.clock.now()));
		return this.db.select().from(signIns).where(live).orderBy(desc(signIns.createdAt)).all();
	}

	revoke({ id }: Pick<SignIn, "id">): void {
		this.db.delete(signIns).where(eq(signIns.id, id)).run();
	}

	/** Signs the user out everywhere but here. */
	revokeOthers({ id, user }: SignIn): void {
		this.db
			.delete(signIns)
			.where(and(eq(signIns.userId, user.id), ne(signIns.id, id)))
			.run();
	}

	/** Deletes the expired ones. */
	sweep(): void {
		this.db.delete(signIns).where(lte(signIns.expiresAt, this.clock.now())).run();
	}
}
