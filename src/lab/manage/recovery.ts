import { eq } from "drizzle-orm";
import { shutOut } from "../../auth/shut-out.js";
import { invitations, localPasswords, type User } from "../../db/schema/index.js";
import { insist, OPERATOR } from "./authority.js";
import type { Staff } from "./staff.js";
import { removeSecondFactor, userSubject } from "./users.js";

/** Lets a locked-out user back in: enabled, with no second factor, and with a new password if its hash is given. */
export function recoverAccount({ by, directory, users }: Staff, login: string, hash: string | undefined): User {
	return by.change(() => {
		insist(by.actor === OPERATOR);
		const user = directory.user(login);
		const userId = user.id;
		users.setDisabled(userId, false);
		removeSecondFactor(by, user);
		shutOut(by.db, userId);
		if (hash === undefined) return user;

		insist(user.affiliationId === by.core.localAffiliationId, "This user's password is not kept here.");
		by.db.delete(invitations).where(eq(invitations.userId, userId)).run();
		by.db
			.insert(localPasswords)
			.values({ userId, hash })
			.onConflictDoUpdate({ target: localPasswords.userId, set: { hash } })
			.run();
		by.record("set the password of", userSubject(user));
		return user;
	});
}
