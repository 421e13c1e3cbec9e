import { and, eq } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import { type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Clock } from "../time/clock.js";
import { normaliseLogin } from "./credentials.js";
import type { Client, SignIns } from "./sign-ins.js";

/** Who a sign-in method has found someone to be. */
export interface Identity {
	affiliationId: number;
	login: string;
	/** What the method knows of them. It replaces what was stored. */
	profile?: Partial<Pick<User, "firstName" | "lastName" | "email">>;
}

/** The steps that follow every sign-in method. */
export class Pipeline {
	constructor(
		private readonly db: Db,
		private readonly clock: Clock,
		private readonly signIns: SignIns,
	) {}

	/** Finds or makes the user, updates their profile, and starts a sign-in. */
	admit(identity: Identity, client: Client): { id: string; token: string } {
		return write(this.db, () => {
			const user = this.#findOrMake(identity);
			if (user.disabled) throw new CarrelError("account-disabled");
			return this.signIns.start(user, client);
		});
	}

	#findOrMake({ affiliationId, profile, ...identity }: Identity): User {
		const login = normaliseLogin(identity.login);
		const known = this.db
			.update(users)
			.set({ login, ...profile })
			.where(and(eq(users.login, login), eq(users.affiliationId, affiliationId)))
			.returning()
			.get();
		const newcomer = { affiliationId, login, ...profile, createdAt: this.clock.now() };
		return known ?? this.db.insert(users).values(newcomer).returning().get();
	}
}
