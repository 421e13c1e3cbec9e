import { randomBytes } from "node:crypto";
import { and, eq, gt, ne, or } from "drizzle-orm";
import { RateLimiterMemory } from "rate-limiter-flexible";
import { normaliseLogin } from "../../auth/credentials.js";
import { digest } from "../../auth/digest.js";
import { shutOut } from "../../auth/shut-out.js";
import { write } from "../../db/connection.js";
import { localPasswords, passwordResets, secondFactors, type User, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { sendsMail, tell } from "../../notify/outbox.js";
import { HOUR, type Instant, MINUTE } from "../../time/clock.js";
import { duration } from "../../time/words.js";
import type { LabCore } from "../core.js";
import { Authority } from "../manage/authority.js";
import { userSubject } from "../manage/users.js";

/** How often one link is mailed. After that, nothing is until it has expired. */
const MOST_MAILS = 3;
/** A whole class may be behind one address. */
const REQUESTS_PER_ADDRESS = { points: 40, duration: 15 * 60 };

const stampOf = ({ user, hash }: { user: User; hash: string }): string => digest(`${hash} ${user.email}`);

/** An admin's mailbox alone must not open the whole lab, nor let someone set up the admin's second factor. */
export function mayResetByMail({ db }: LabCore, { id, adminLevel }: User): boolean {
	return (
		adminLevel === "none" || db.select().from(secondFactors).where(eq(secondFactors.userId, id)).get() !== undefined
	);
}

/** A reset with the secret part of its link, unless it has expired or its account has changed. */
export function openResetOf(core: LabCore, id: string): { user: User; key: string; expiresAt: Instant } | undefined {
	const row = core.db
		.select({ user: users, hash: localPasswords.hash, reset: passwordResets })
		.from(passwordResets)
		.innerJoin(users, eq(users.id, passwordResets.userId))
		.innerJoin(localPasswords, eq(localPasswords.userId, users.id))
		.where(and(eq(passwordResets.id, id), gt(passwordResets.expiresAt, core.clock.now()), eq(users.disabled, false)))
		.get();
	if (!row || row.reset.stamp !== stampOf(row)) return undefined;
	return { user: row.user, key: core.sealer.seal(`reset ${id}`), expiresAt: row.reset.expiresAt };
}

/** Links by mail, for local users who have forgotten their password. */
export class PasswordResets {
	readonly #byAddress = new RateLimiterMemory(REQUESTS_PER_ADDRESS);

	constructor(private readonly core: LabCore) {}

	get areOffered(): boolean {
		return sendsMail(this.core.settings) && this.core.settings.sign_in.local;
	}

	/** Throws unless the site offers them. */
	checkOffered(): void {
		if (!this.areOffered) throw new CarrelError("not-found", "Ask the people who run the lab for a new password.");
	}

	/** Mails a link for each account with this username or email. Neither its result nor its refusal says if there is one. */
	async request(typed: string, clientAddress: string): Promise<void> {
		this.checkOffered();
		const { consumedPoints, msBeforeNext } = await this.#byAddress.penalty(clientAddress);
		if (consumedPoints > REQUESTS_PER_ADDRESS.points) {
			const wait = duration(Math.ceil(msBeforeNext / MINUTE));
			throw new CarrelError("throttled", `Many links have been asked for from your network. Try again in ${wait}.`);
		}
		const { db, localAffiliationId } = this.core;
		const name = normaliseLogin(typed);
		const canBeMailed = and(
			eq(users.affiliationId, localAffiliationId),
			ne(users.email, ""),
			eq(users.disabled, false),
		);
		write(db, () => {
			const accounts = db
				.select({ user: users, hash: localPasswords.hash })
				.from(users)
				.innerJoin(localPasswords, eq(localPasswords.userId, users.id))
				.where(and(or(eq(users.login, name), eq(users.email, name)), canBeMailed));
			for (const account of accounts.limit(5).all()) this.#mail(account.user.id, stampOf(account));
		});
	}

	/** The user whom a link is for. Throws if it is not open. */
	userOf(key: string): User {
		const id = /^reset (.*)/.exec(this.core.sealer.open(key) ?? "")?.[1] ?? "";
		const user = openResetOf(this.core, id)?.user;
		if (user && this.areOffered && mayResetByMail(this.core, user)) return user;
		throw new CarrelError("invitation-closed", "It works once, and for an hour. Sign in, or ask for a new link there.");
	}

	/** Spends a link: its user gets this password, and is signed out everywhere. Their second factor stays. */
	complete(key: string, hash: string): User {
		const { db } = this.core;
		return write(db, () => {
			const user = this.userOf(key);
			db.delete(passwordResets).where(eq(passwordResets.userId, user.id)).run();
			db.update(localPasswords).set({ hash }).where(eq(localPasswords.userId, user.id)).run();
			shutOut(db, user.id);
			new Authority(this.core, user).record("replaced the forgotten password of", userSubject(user));
			this.core.changed();
			return user;
		});
	}

	/** An open link is sent again and not replaced, so that a stranger cannot spoil it by asking. */
	#mail(userId: number, stamp: string): void {
		const { db, clock } = this.core;
		const earlier = db.select().from(passwordResets).where(eq(passwordResets.userId, userId)).get();
		const open = earlier?.stamp === stamp && earlier.expiresAt > clock.now() ? earlier : undefined;
		const { id = randomBytes(12).toString("base64url"), timesAsked = 0 } = open ?? {};
		if (timesAsked >= MOST_MAILS) return;
		const set = { id, stamp, timesAsked: timesAsked + 1, expiresAt: clock.now() + HOUR };
		db.insert(passwordResets)
			.values({ userId, ...set })
			.onConflictDoUpdate({ target: passwordResets.userId, set })
			.run();
		tell(this.core, [userId], { kind: "password reset", resetId: id });
	}
}
