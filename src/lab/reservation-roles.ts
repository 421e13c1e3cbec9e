import type { Reservation } from "../db/schema/index.js";
import type { Rights } from "./privileges/rights.js";

/** Its owner and a server's admins can change a reservation. Those in a server's login group can only connect. */
export type Role = "owner" | "admin" | "login";

/** What a user is to a reservation, if anything. Their rights are read only if it is not their own. */
export function roleIn(
	{ userId, adminGroupId, loginGroupId }: Pick<Reservation, "userId" | "adminGroupId" | "loginGroupId">,
	user: { id: number },
	rights: () => Rights,
): Role | undefined {
	if (userId === user.id) return "owner";
	if (adminGroupId === null && loginGroupId === null) return undefined;
	const groups = rights().groups.map(({ id }) => id);
	if (groups.includes(adminGroupId ?? 0)) return "admin";
	return groups.includes(loginGroupId ?? 0) ? "login" : undefined;
}
