import type { Privilege, User } from "../db/schema/index.js";
import type { Rights } from "../lab/privileges/rights.js";

/** Who may use a mode. It is checked on every request, before the mode's code is loaded. */
export interface Access<NeedsUser extends boolean = boolean> {
	needsUser: NeedsUser;
	/** Asked only when someone is signed in. */
	allows(user: User, rights: () => Rights): boolean;
}

/** Open even before signing in. */
export const anyone: Access<false> = { needsUser: false, allows: () => true };

export const signedIn: Access<true> = { needsUser: true, allows: () => true };

/** Users with this admin level. A developer has all that a full admin has. */
export function adminLevel(level: "full" | "developer"): Access<true> {
	return { needsUser: true, allows: (user) => user.adminLevel === level || user.adminLevel === "developer" };
}

/** Admins, and users who hold one of these privileges at any node. */
export function holding(...privileges: Privilege[]): Access<true> {
	return {
		needsUser: true,
		allows: (user, rights) => user.adminLevel !== "none" || privileges.some((privilege) => rights().holds(privilege)),
	};
}
