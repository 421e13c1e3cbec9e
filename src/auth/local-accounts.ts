import { and, eq, type SQL } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import { localPasswords, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Clock } from "../time/clock.js";
import { hashPassword, normaliseLogin, verifyPassword } from "./credentials.js";
import { digest } from "./digest.js";
import type { Client } from "./sign-ins.js";
import type { Throttle } from "./throttle.js";
import { isFromVcl, verifyVclPassword } from "./vcl-passwords.js";

interface Account {
	user: User;
	hash: string;
}

/** The sign-in method whose passwords Carrel keeps itself. */
export class LocalAccounts {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		readonly affiliationId: number,
		private readonly throttle: Throttle,
	) {}

	/** Checks a password, and gives its user. */
	async authenticate(typedLogin: string, password: string, client: Client): Promise<User> {
		const user = await this.#verified(normaliseLogin(typedLogin), password, client);
		if (!user) throw new CarrelError("wrong-password");
		return user;
	}

	/** Something that changes with a user's password, and tells nothing of it. */
	stampOf({ login }: User): string {
		return digest(this.#find(eq(users.login, login))?.hash ?? "");
	}

	/** A user, if their password is still the one that had this stamp. */
	stamped(id: number, stamp: string): User | undefined {
		const account = this.#find(eq(users.id, id));
		return account && digest(account.hash) === stamp ? account.user : undefined;
	}

	/** Checks the password of someone who is signed in already. Wrong ones count toward the same throttle. */
	async confirm(user: User, password: string, client: Client): Promise<void> {
		if (user.affiliationId === this.affiliationId && (await this.#verified(user.login, password, client))) return;
		throw new CarrelError("invalid-input", "That is not your current password", { field: "current" });
	}

	/** Makes an account with nobody's authority, as the first admin's has to be. Staff add users through the lab. */
	add(account: { login: string; hash: string; adminLevel: User["adminLevel"] }): User {
		const { login, hash, adminLevel } = account;
		return write(this.db, () => {
			const user: User | undefined = this.db
				.insert(users)
				.values({ affiliationId: this.affiliationId, login, adminLevel, createdAt: this.clock.now() })
				.onConflictDoNothing()
				.returning()
				.get();
			if (!user) throw new CarrelError("name-taken", `There is already a user named ${login}.`, { field: "login" });
			this.db.insert(localPasswords).values({ userId: user.id, hash }).run();
			return user;
		});
	}

	async #verified(login: string, password: string, client: Client): Promise<User | undefined> {
		const account = (): Account | undefined => this.#find(eq(users.login, login));
		// A new password starts the count afresh, so a reset also lets in someone who has been throttled.
		const counted = `local ${digest(account()?.hash ?? "")} ${login}`;
		const right = await this.throttle.attempt(counted, client.address, async () => {
			// Read again, because a sign-in that was ahead in the queue may have rehashed it.
			const found = account();
			if (found && isFromVcl(found.hash)) return this.#rehashed(found, password);
			// The password may have been changed while the old one was being checked.
			return (await verifyPassword(password, found?.hash)) && account()?.hash === found?.hash;
		});
		return right ? account()?.user : undefined;
	}

	/** Checks a password that came from VCL, and replaces its hash. A wrong one is hashed too, so it takes the usual time. */
	async #rehashed({ user, hash: old }: Account, password: string): Promise<boolean> {
		const [right, hash] = await Promise.all([verifyVclPassword(password, old), hashPassword(password)]);
		const unchanged = and(eq(localPasswords.userId, user.id), eq(localPasswords.hash, old));
		return (
			right && write(this.db, () => this.db.update(localPasswords).set({ hash }).where(unchanged).run().changes > 0)
		);
	}

	#find(which: SQL): Account | undefined {
		return this.db
			.select({ user: users, hash: localPasswords.hash })
			.from(localPasswords)
			.innerJoin(users, eq(users.id, localPasswords.userId))
			.where(and(which, eq(users.affiliationId, this.affiliationId)))
			.get();
	}
}
