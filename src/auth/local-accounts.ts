import { and, eq } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import { localPasswords, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Clock } from "../time/clock.js";
import { normaliseLogin, verifyPassword } from "./credentials.js";
import type { Identity } from "./pipeline.js";
import type { Client } from "./sign-ins.js";
import { Throttle } from "./throttle.js";

/** The sign-in method whose passwords Carrel keeps itself. */
export class LocalAccounts {
	readonly #throttle = new Throttle();

	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		readonly affiliationId: number,
	) {}

	/** Checks a password, and gives the identity to feed to the pipeline. */
	async authenticate(typedLogin: string, password: string, client: Client): Promise<Identity> {
		const login = normaliseLogin(typedLogin);
		if (!(await this.#isRight(login, password, client))) throw new CarrelError("wrong-password");
		return { affiliationId: this.affiliationId, login };
	}

	/** Checks the password of someone who is signed in already. Wrong ones count toward the same throttle. */
	async confirm(user: User, password: string, client: Client): Promise<void> {
		if (user.affiliationId === this.affiliationId && (await this.#isRight(user.login, password, client))) return;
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

	#isRight(login: string, password: string, client: Client): Promise<boolean> {
		return this.#throttle.attempt(login, client.address, async () => {
			const hash = this.#hashOf(login);
			// The password may have been changed while the old one was being checked.
			return (await verifyPassword(password, hash)) && this.#hashOf(login) === hash;
		});
	}

	#hashOf(login: string): string | undefined {
		return this.db
			.select({ hash: localPasswords.hash })
			.from(localPasswords)
			.innerJoin(users, eq(users.id, localPasswords.userId))
			.where(and(eq(users.login, login), eq(users.affiliationId, this.affiliationId)))
			.get()?.hash;
	}
}
