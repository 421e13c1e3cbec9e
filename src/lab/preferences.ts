import { and, eq } from "drizzle-orm";
import { fingerprintOf, type PublicKey } from "../auth/public-keys.js";
import { localPasswords, type Snapshot, sshKeys, type User, users } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { LabCore } from "./core.js";
import { Authority } from "./manage/authority.js";
import { checkUnchanged } from "./manage/snapshots.js";
import { removeSecondFactor, userSubject } from "./manage/users.js";

const MOST_KEYS = 20;

export type Profile = Pick<User, "firstName" | "lastName"> & { timeZone: string };

export type SshKey = typeof sshKeys.$inferSelect & { fingerprint: string };

/** What each user decides for themselves. */
export class Preferences {
	constructor(private readonly core: LabCore) {}

	/** The zone in which a user sees and enters times. */
	timeZoneOf(user: User | undefined): string {
		return user?.timeZone ?? this.core.settings.site.time_zone;
	}

	/** What `save` compares, to notice that staff have changed the profile meanwhile. */
	snapshotOf(user: User): Snapshot {
		return { "First name": user.firstName, "Last name": user.lastName, "Time zone": this.timeZoneOf(user) };
	}

	save(user: User, profile: Profile, seen: Snapshot): void {
		const by = new Authority(this.core, user);
		by.change(() => {
			const before = this.snapshotOf(user);
			checkUnchanged(seen, before);
			const saved = by.db.update(users).set(profile).where(eq(users.id, user.id)).returning().get();
			by.record("changed", userSubject(user), { before, after: this.snapshotOf(saved) });
		});
	}

	/** Replaces a local user's password. The caller has checked the old one. */
	setPassword(user: User, hash: string): void {
		const by = new Authority(this.core, user);
		by.change(() => {
			by.db.update(localPasswords).set({ hash }).where(eq(localPasswords.userId, user.id)).run();
			by.record("changed the password of", userSubject(user));
		});
	}

	/** Writes to the audit that a user has set up a second factor. */
	noteSecondFactor(user: User): void {
		new Authority(this.core, user).record("set up a second factor for", userSubject(user));
	}

	/** Writes to the audit that a user has made or revoked an API token. */
	noteApiToken(user: User, what: "made" | "revoked", name: string): void {
		const states = { [what === "made" ? "after" : "before"]: { Token: name } };
		new Authority(this.core, user).record(`${what} an API token for`, userSubject(user), states);
	}

	/** The caller has checked their password. */
	removeSecondFactor(user: User): void {
		removeSecondFactor(new Authority(this.core, user), user);
	}

	keysOf({ id }: Pick<User, "id">): SshKey[] {
		const keys = this.core.db.select().from(sshKeys).where(eq(sshKeys.userId, id)).orderBy(sshKeys.id).all();
		return keys.map((key) => ({ ...key, fingerprint: fingerprintOf(key.key) }));
	}

	/** Adds keys that open the user's seats. One that they have already is passed over. */
	addKeys(user: User, keys: PublicKey[]): void {
		const by = new Authority(this.core, user);
		by.change(() => {
			for (const key of keys) {
				const { changes } = by.db
					.insert(sshKeys)
					.values({ ...key, userId: user.id })
					.onConflictDoNothing()
					.run();
				if (changes > 0)
					by.record("added an SSH key to", userSubject(user), { after: { Key: fingerprintOf(key.key) } });
			}
			if (this.keysOf(user).length > MOST_KEYS) {
				throw new CarrelError("invalid-input", `You can have up to ${MOST_KEYS} keys`, { field: "keys" });
			}
		});
	}

	removeKey(user: User, id: number): void {
		const by = new Authority(this.core, user);
		by.change(() => {
			const key = by.db
				.delete(sshKeys)
				.where(and(eq(sshKeys.id, id), eq(sshKeys.userId, user.id)))
				.returning()
				.get();
			if (key) by.record("removed an SSH key from", userSubject(user), { before: { Key: fingerprintOf(key.key) } });
		});
	}
}
