import type { Permission, Privilege } from "../db/schema/index.js";
import type { Authority } from "../lab/manage/authority.js";

/** Who may use a mode. It is checked on every request, before the mode's code is loaded. */
export interface Access<NeedsUser extends boolean = boolean> {
	needsUser: NeedsUser;
	/** Asked only when someone is signed in. */
	allows(user: Authority): boolean;
}

/** Signed-in users who pass a test. */
export function those(allows: (user: Authority) => boolean): Access<true> {
	return { needsUser: true, allows };
}

/** Open even before signing in. */
export const anyone: Access<false> = { needsUser: false, allows: () => true };

export const signedIn = those(() => true);

/** Users with this admin level. A developer has all that a full admin has. */
export function adminLevel(level: "full" | "developer"): Access<true> {
	return those(({ actor }) => actor.adminLevel === level || actor.adminLevel === "developer");
}

/** Admins, and users who hold one of these privileges at any node. */
export function holding(...privileges: Privilege[]): Access<true> {
	return those((user) => privileges.some((privilege) => user.holds(privilege)));
}

/** Admins, and users with one of these site-wide permissions. */
export function permitted(...permissions: Permission[]): Access<true> {
	return those((user) => user.permits(...permissions));
}
