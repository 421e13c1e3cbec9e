import { and, eq, ne } from "drizzle-orm";
import { shutOut } from "../../auth/shut-out.js";
import { affiliations, identities, invitations, localPasswords, type User, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Authority, found, insist } from "./authority.js";
import { checkSameConsequences } from "./snapshots.js";
import { removeSecondFactor, userSubject } from "./users.js";

/** Who an account's owner is from now on. */
export interface Relink {
	id: number;
	affiliationId: number;
	login: string;
}

/** The account that has that login already, if it is another. */
function rivalOf({ db }: Authority, { id, affiliationId, login }: Relink): User | undefined {
	const theirs = and(eq(users.affiliationId, affiliationId), eq(users.login, login), ne(users.id, id));
	return db.select().from(users).where(theirs).get();
}

const setAside = ({ id, login }: User): string => `${login.slice(0, 80)}.replaced-${id}`;

/** What relinking an account would do, in sentences. */
export function consequencesOfRelink(by: Authority, relink: Relink): string[] {
	const { id, affiliationId, login } = relink;
	insist(by.isAdmin);
	insist(id !== by.actor.id, "A mistake could lock you out, so ask another admin to relink your account.");
	insist(affiliationId !== by.core.localAffiliationId, "A local account is linked to nothing.");
	const user = found(by.db.select().from(users).where(eq(users.id, id)).get());
	const { name } = found(by.db.select().from(affiliations).where(eq(affiliations.id, affiliationId)).get());
	const rival = rivalOf(by, relink);
	if (rival && rival.adminLevel !== "none") {
		throw new CarrelError("name-taken", `${login} is an admin's account. Take that level away first`, {
			field: "login",
		});
	}
	return [
		`Whoever signs in as ${login} at ${name} gets this account, with its rights, reservations and files.`,
		`Its present owner is signed out${user.affiliationId === by.core.localAffiliationId ? ", and their password is removed" : ""}.`,
		...(rival
			? [`The other account called ${login} is disabled, and renamed ${setAside(rival)}. Nothing is moved out of it.`]
			: []),
	];
}

/** Gives an account to whoever has a login at an affiliation. `seen` is what the admin was told. */
export function relink(by: Authority, wanted: Relink, seen: string[]): void {
	const { db } = by;
	const { id, affiliationId, login } = wanted;
	by.change(() => {
		checkSameConsequences(seen, consequencesOfRelink(by, wanted));
		const before = found(db.select().from(users).where(eq(users.id, id)).get());
		for (const table of [identities, localPasswords, invitations]) db.delete(table).where(eq(table.userId, id)).run();
		shutOut(db, id);
		removeSecondFactor(by, before);

		const rival = rivalOf(by, wanted);
		if (rival) {
			db.update(users)
				.set({ login: setAside(rival), email: "", disabled: true })
				.where(eq(users.id, rival.id))
				.run();
			db.update(identities).set({ userId: id }).where(eq(identities.userId, rival.id)).run();
			by.record("set aside", userSubject(rival), { before: { Username: login }, after: { Username: setAside(rival) } });
		}
		db.update(users).set({ affiliationId, login }).where(eq(users.id, id)).run();
		const nameOf = (one: number): string =>
			db.select().from(affiliations).where(eq(affiliations.id, one)).get()?.name ?? "";
		by.record("relinked", userSubject(before), {
			after: { From: `${before.login} at ${nameOf(before.affiliationId)}`, To: `${login} at ${nameOf(affiliationId)}` },
		});
	});
}
