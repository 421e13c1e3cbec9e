import { and, eq, lte } from "drizzle-orm";
import { digest } from "../auth/digest.js";
import { write } from "../db/connection.js";
import { idempotencyKeys } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { DAY } from "../time/clock.js";
import type { Authority } from "./manage/authority.js";

/**
 * Does what a program has asked under a key, unless it has been done within a day: then it gives the same reply.
 * The key is stored in the transaction of the work itself, so there is never one without the other.
 */
export function onlyOnce(
	{ db, core, actor }: Authority,
	{ key, request }: { key: string; request: unknown },
	work: () => unknown,
): { reply: unknown; isReplay: boolean } {
	const [now, asked] = [core.clock.now(), digest(JSON.stringify(request))];
	return write(db, () => {
		db.delete(idempotencyKeys).where(lte(idempotencyKeys.expiresAt, now)).run();
		const theirs = and(eq(idempotencyKeys.userId, actor.id), eq(idempotencyKeys.key, key));
		const earlier = db.select().from(idempotencyKeys).where(theirs).get();
		if (earlier && earlier.request !== asked) throw new CarrelError("key-reused");
		if (earlier) return { reply: earlier.reply, isReplay: true };

		const reply = work();
		db.insert(idempotencyKeys)
			.values({ userId: actor.id, key, request: asked, reply, expiresAt: now + DAY })
			.run();
		return { reply, isReplay: false };
	});
}
