import { randomBytes } from "node:crypto";
import { ne } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import { type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { matchesSecret } from "./digest.js";
import type { LocalAccounts } from "./local-accounts.js";

/** The one-time link that makes a new site's first admin. Its key lives only in this process. */
export class FirstAdmin {
	readonly key = randomBytes(24).toString("base64url");

	constructor(
		private readonly db: Db,
		private readonly accounts: LocalAccounts,
	) {}

	isNeeded(): boolean {
		return !this.db.select({ id: users.id }).from(users).where(ne(users.adminLevel, "none")).limit(1).get();
	}

	isKey(key: string): boolean {
		return matchesSecret(key, this.key);
	}

	/** Throws unless this is the key, and it is still of use. */
	checkKey(key: string): void {
		if (!this.isKey(key) || !this.isNeeded()) throw new CarrelError("setup-closed");
	}

	create(key: string, login: string, hash: string): User {
		return write(this.db, () => {
			this.checkKey(key);
			return this.accounts.add({ login, hash, adminLevel: "full" });
		});
	}
}
