import { and, eq, or } from "drizzle-orm";
import { digest } from "../../auth/digest.js";
import { groupBy } from "../../collections.js";
import { among, placeholders } from "../../db/conditions.js";
import { prepared } from "../../db/connection.js";
import { affiliations, groupMembers, type User, users } from "../../db/schema/index.js";
import type { Person, Roster, Skipped } from "../../importers/roster.js";
import { type Authority, found, insist } from "./authority.js";
import { checkAsPreviewed } from "./snapshots.js";
import { groupSubject, type UserGroups } from "./user-groups.js";

export interface RosterImport {
	/** Absent for a preview of a group that does not exist yet. */
	groupId: number | undefined;
	affiliationId: number;
	roster: Roster;
	/** Whether members who are not in the file leave the group. */
	removeMissing: boolean;
}

/** A person in the file. `login` is that of the user who was found for them, if any was. */
export type Enrolment = Person & { user: User | undefined; isMember: boolean };

/** What an import would do. */
export interface RosterPlan {
	/** In the file's order. */
	people: Enrolment[];
	removed: User[];
	/** Whether members were to be removed, and are not because some rows were not understood. */
	keptInDoubt: boolean;
	skipped: Skipped[];
	/** Changes when anything else here does. */
	fingerprint: string;
}

const addingUser = prepared((db) =>
	db.insert(users).values(placeholders("affiliationId", "login", "firstName", "lastName", "email", "createdAt")),
);
const addingMember = prepared((db) => db.insert(groupMembers).values(placeholders("groupId", "userId")));

/** Brings a class list into a user group. Users who exist already are never altered. */
export class RosterImports {
	constructor(
		private readonly by: Authority,
		private readonly groups: UserGroups,
	) {}

	plan({ groupId, affiliationId, roster, removeMissing }: RosterImport): RosterPlan {
		if (groupId !== undefined) insist(!this.groups.get(groupId).everyone, "Every user is in this group.");
		const members = groupId === undefined ? [] : this.groups.allMembers(groupId);
		const memberIds = new Set(members.map(({ id }) => id));
		const logins = roster.people.flatMap(({ login, email }) => [login, email || login]);
		const known = this.by.db
			.select()
			.from(users)
			.where(and(eq(users.affiliationId, affiliationId), or(among(users.login, logins), among(users.email, logins))))
			.all();
		const [byLogin, byEmail] = [groupBy(known, ({ login }) => login), groupBy(known, ({ email }) => email)];

		const isOutside = affiliationId !== this.by.core.localAffiliationId;
		const people = new Map<string, Enrolment>();
		const skipped = [...roster.skipped];
		for (const person of roster.people) {
			// An earlier roster that had no logins has made the address their login.
			const matches =
				(person.loginIsAddress && byEmail.get(person.login)) ||
				byLogin.get(person.login) ||
				byLogin.get(person.email) ||
				// Their provider has vouched for the address, and may well call them something else than the roster does.
				(isOutside && person.email !== "" && byEmail.get(person.email)?.filter((one) => one.firstUsedAt !== null)) ||
				[];
			const [user] = matches;
			if (matches.length > 1) {
				const reason = `More than one user has this address: ${matches.map(({ login }) => login).join(", ")}.`;
				skipped.push({ line: person.line, text: person.login, reason });
			} else if (!people.has(user?.login ?? person.login)) {
				const login = user?.login ?? person.login;
				people.set(login, { ...person, login, user, isMember: memberIds.has(user?.id ?? 0) });
			}
		}

		const listed = new Set([...people.values()].map(({ user }) => user?.id));
		const missing = members.filter((user) => user.affiliationId === affiliationId && !listed.has(user.id));
		// A row that was not understood may be a member's.
		const keptInDoubt = removeMissing && skipped.length > 0 && missing.length > 0;
		const removed = removeMissing && !keptInDoubt ? missing : [];
		const fingerprint = digest(JSON.stringify([[...people.values()], removed.map(({ id }) => id)]));
		return {
			people: [...people.values()],
			removed,
			keptInDoubt,
			skipped: skipped.sort((a, b) => a.line - b.line),
			fingerprint,
		};
	}

	/** Carries out an import, all or nothing. With `previewed`, only if it would still do just what was shown. */
	apply(request: RosterImport & { groupId: number }, previewed?: string): RosterPlan {
		const { by } = this;
		const { groupId, affiliationId } = request;
		return by.change(() => {
			const plan = this.plan(request);
			found(by.db.select().from(affiliations).where(eq(affiliations.id, affiliationId)).get());
			checkAsPreviewed(previewed, plan.fingerprint);
			const joining = plan.people.filter(({ isMember }) => !isMember);
			for (const { user, login, firstName, lastName, email } of joining) {
				const account = { affiliationId, login, firstName, lastName, email, createdAt: by.core.clock.now() };
				const userId = user?.id ?? Number(addingUser(by.db).run(account).lastInsertRowid);
				addingMember(by.db).run({ groupId, userId });
			}
			// Those whom a sign-in method had put in the group now stay in it, whatever the directory says.
			const staying = among(
				groupMembers.userId,
				plan.people.flatMap(({ user }) => user?.id ?? []),
			);
			by.db
				.update(groupMembers)
				.set({ methodId: null })
				.where(and(eq(groupMembers.groupId, groupId), staying))
				.run();
			const leaving = among(
				groupMembers.userId,
				plan.removed.map(({ id }) => id),
			);
			by.db
				.delete(groupMembers)
				.where(and(eq(groupMembers.groupId, groupId), leaving))
				.run();

			const logins = (some: { login: string }[]): string => some.map(({ login }) => login).join(", ");
			by.record("imported a roster into", groupSubject(this.groups.get(groupId)), {
				before: { Members: logins(plan.removed) },
				after: { Members: logins(joining), "New accounts": logins(joining.filter(({ user }) => !user)) },
			});
			return plan;
		});
	}
}
