import { randomBytes } from "node:crypto";
import { and, desc, eq, lte, notInArray, sql } from "drizzle-orm";
import { digest } from "../auth/digest.js";
import type { Sealer } from "../auth/sealer.js";
import { type Db, prepared, write } from "../db/connection.js";
import { continuations } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { type Clock, WEEK } from "../time/clock.js";

/** Beyond this many, a user's oldest continuations are dropped. */
export const MOST_PER_USER = 500;

export interface ContinuationOptions {
	/** How long the token lasts, in milliseconds. The default is a week. */
	duration?: number;
	/** True, the default, starts a sequence. False makes the continuation being processed its parent. */
	deleteFromSelf?: boolean;
	/** False allows an action one use, which deletes its whole sequence. The default is true. */
	multicall?: boolean;
	/** For sequences that loop: the parent is part of its identity, so that each round is a new continuation. */
	repeatProtect?: boolean;
}

/** A stored offer of a next mode to one user. */
export interface Continuation {
	id: string;
	sequenceId: string;
	mode: string;
	data: unknown;
	multicall: boolean;
}

const identical = prepared((db) =>
	db
		.select({ id: continuations.id, keepUntil: continuations.keepUntil })
		.from(continuations)
		.where(
			and(
				eq(continuations.userId, sql.placeholder("userId")),
				eq(continuations.fingerprint, sql.placeholder("fingerprint")),
			),
		),
);

const withId = prepared((db) =>
	db
		.select()
		.from(continuations)
		.where(eq(continuations.id, sql.placeholder("id"))),
);

/** Stores offers, and turns them into tokens and back. */
export class Continuations {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly sealer: Sealer,
	) {}

	/** Offers a mode to a user, and returns the token. `current` is the continuation being processed. */
	offer(
		userId: number,
		mode: string,
		data: unknown,
		options: ContinuationOptions = {},
		current?: Continuation,
	): string {
		const { duration = WEEK, deleteFromSelf = true, multicall = true, repeatProtect = false } = options;
		const parent = deleteFromSelf ? undefined : current;
		const json = JSON.stringify(data ?? null);
		const identity = [mode, json, duration, multicall, parent !== undefined, repeatProtect ? parent?.id : null];
		const fingerprint = digest(JSON.stringify(identity));
		const now = this.clock.now();
		const expiresAt = now + duration;

		// Each token carries its own expiry. The row is kept for twice as long, so that offering the same again
		// gives a token with its full duration and yet writes nothing.
		const known = identical(this.db).get({ userId, fingerprint });
		const row = { userId, mode, data: json, multicall, fingerprint, offeredAt: now, keepUntil: expiresAt + duration };
		const id = known && known.keepUntil >= expiresAt ? known.id : this.#store(row, parent);
		return this.sealer.seal(`${id} ${userId} ${expiresAt}`);
	}

	/** The continuation that a token names. Throws if it is changed, another user's, expired or spent. */
	open(token: string, userId: number): Continuation {
		const [id, owner, expiresAt] = this.sealer.open(token)?.split(" ") ?? [];
		if (owner !== String(userId)) throw new CarrelError("offer-invalid");
		if (Number(expiresAt) <= this.clock.now()) throw new CarrelError("offer-expired");
		const row = withId(this.db).get({ id });
		if (!row) throw new CarrelError("offer-spent");
		return { ...row, data: JSON.parse(row.data) ?? undefined };
	}

	/** Runs an action in one transaction with the use of its continuation. If the action throws, nothing is spent. */
	use<Result>({ id, sequenceId, multicall }: Continuation, act: () => Result): Result {
		return write(this.db, () => {
			// Another request may have spent it since it was opened.
			if (!withId(this.db).get({ id })) throw new CarrelError("offer-spent");
			if (!multicall) this.db.delete(continuations).where(eq(continuations.sequenceId, sequenceId)).run();
			return act();
		});
	}

	/** Deletes the rows that no live token names. */
	sweep(): void {
		this.db.delete(continuations).where(lte(continuations.keepUntil, this.clock.now())).run();
	}

	#store(row: Omit<typeof continuations.$inferInsert, "id" | "sequenceId">, parent: Continuation | undefined): string {
		const { db } = this;
		const { userId, fingerprint, keepUntil, offeredAt } = row;
		const id = randomBytes(12).toString("base64url");
		const own = eq(continuations.userId, userId);
		return write(db, () => {
			// A row that is due to be swept must not lend its place in an old sequence to a new offer.
			db.delete(continuations)
				.where(and(own, eq(continuations.fingerprint, fingerprint), lte(continuations.keepUntil, offeredAt)))
				.run();
			const stored = db
				.insert(continuations)
				.values({ ...row, id, sequenceId: parent?.sequenceId ?? id })
				.onConflictDoUpdate({
					target: [continuations.userId, continuations.fingerprint],
					set: { keepUntil, offeredAt },
				})
				.returning({ id: continuations.id })
				.get();
			const newest = db
				.select({ id: continuations.id })
				.from(continuations)
				.where(own)
				// Offers with no data are few, and Sign out is one: its button can outlast many updates in place.
				.orderBy(sql`data = 'null' desc`, desc(continuations.offeredAt), sql`rowid desc`)
				.limit(MOST_PER_USER);
			db.delete(continuations)
				.where(and(own, notInArray(continuations.id, newest)))
				.run();
			return stored.id;
		});
	}
}
