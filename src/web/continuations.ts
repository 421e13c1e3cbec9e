import { randomBytes } from "node:crypto";
import { and, desc, eq, lte, type SQL, sql } from "drizzle-orm";
import { digest } from "../auth/digest.js";
import type { Sealer } from "../auth/sealer.js";
import { remembered } from "../collections.js";
import { fixed, placeholders } from "../db/conditions.js";
import { type Db, prepared, write } from "../db/connection.js";
import { continuations } from "../db/schema/index.js";
import { writeInTurn } from "../db/write-queue.js";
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

const [id, userId, offeredAt, keepUntil] = ["id", "userId", "offeredAt", "keepUntil"].map(
	(name) => sql`${sql.placeholder(name)}`,
) as [SQL, SQL, SQL, SQL];

const insertion = prepared((db) =>
	db
		.insert(continuations)
		.values(
			placeholders("id", "userId", "sequenceId", "mode", "data", "multicall", "fingerprint", "keepUntil", "offeredAt"),
		),
);

const renewal = prepared((db) =>
	db.update(continuations).set({ offeredAt, keepUntil }).where(eq(continuations.id, id)),
);

const deletion = prepared((db) => db.delete(continuations).where(eq(continuations.id, id)));

const spending = prepared((db) => db.delete(continuations).where(eq(continuations.sequenceId, id)));

const beyondTheCap = prepared((db) =>
	db
		.select({ id: continuations.id })
		.from(continuations)
		.where(eq(continuations.userId, userId))
		// Offers with no data are few, and Sign out is one: its button can outlast many updates in place.
		.orderBy(sql`data = 'null' desc`, desc(continuations.offeredAt), sql`rowid desc`)
		.limit(fixed(MOST_PER_USER))
		.offset(fixed(MOST_PER_USER)),
);

type Row = typeof continuations.$inferSelect;

/** Stores offers, and turns them into tokens and back. */
export class Continuations {
	/** The offers that are waiting for their commit, by user and then by fingerprint. */
	readonly #unsaved = new Map<number, Map<string, { id: string; saved: Promise<void>; isNew: boolean }>>();

	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly sealer: Sealer,
	) {}

	/**
	 * Offers a mode to a user, and returns the token. `current` is the continuation being processed.
	 * Outside a write, the token must not be sent before {@link saved} has resolved.
	 */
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
		if (known && known.keepUntil >= expiresAt) return this.sealer.seal(`${known.id} ${userId} ${expiresAt}`);
		const row = { userId, mode, data: json, multicall, fingerprint, offeredAt: now, keepUntil: expiresAt + duration };
		return this.sealer.seal(`${this.#store(row, known, parent)} ${userId} ${expiresAt}`);
	}

	/** Resolves once all that has been offered to a user is stored. Undefined if it is already. */
	saved(userId: number): Promise<unknown> | undefined {
		const unsaved = this.#unsaved.get(userId);
		return unsaved && Promise.all([...unsaved.values()].map(({ saved }) => saved));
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
			if (!multicall) spending(this.db).run({ id: sequenceId });
			return act();
		});
	}

	/** Deletes the rows that no live token names. */
	sweep(): void {
		this.db.delete(continuations).where(lte(continuations.keepUntil, this.clock.now())).run();
	}

	/** Gives the id under which an offer is stored, or is about to be. `known` is an identical one that ends too soon. */
	#store(row: Omit<Row, "id" | "sequenceId">, known?: Pick<Row, "id" | "keepUntil">, parent?: Continuation): string {
		const { db } = this;
		const { userId, fingerprint } = row;
		// A row that is due to be swept must not lend its place in an old sequence to a new offer.
		const isRenewed = known !== undefined && known.keepUntil > row.offeredAt;
		const id = isRenewed ? known.id : randomBytes(12).toString("base64url");
		const save = (): void => {
			if (isRenewed) return void renewal(db).run({ ...row, id });
			const stale = identical(db).get(row);
			if (stale) deletion(db).run(stale);
			insertion(db).run({ ...row, id, sequenceId: parent?.sequenceId ?? id });
			for (const oldest of beyondTheCap(db).all({ userId })) deletion(db).run(oldest);
		};
		const waiting = known ? undefined : this.#unsaved.get(userId)?.get(fingerprint);
		if (waiting?.isNew) return waiting.id;
		if (db.$client.inTransaction) {
			save();
			return id;
		}
		const unsaved = remembered(this.#unsaved, userId, () => new Map());
		return remembered(unsaved, fingerprint, () => {
			const saved = writeInTurn(db, save);
			const forget = (): unknown => unsaved.delete(fingerprint) && unsaved.size === 0 && this.#unsaved.delete(userId);
			saved.then(forget, forget);
			return { id, saved, isNew: !isRenewed };
		}).id;
	}
}
