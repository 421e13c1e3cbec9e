import { and, asc, count, desc, eq, getTableColumns, isNull, type SQL, sql } from "drizzle-orm";
import { shutOut } from "../../auth/shut-out.js";
import { anyCase, userMatches } from "../../db/conditions.js";
import {
	groupMembers,
	identities,
	invitations,
	localPasswords,
	type Privilege,
	type Snapshot,
	secondFactors,
	signIns,
	type User,
	type UserGroup,
	users,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { fetchPage, type ListQuery, type Paged, sortOrder } from "../paging.js";
import { consequencesOfErasing, eraseUser } from "../personal-data/erasure.js";
import { personalDataOf } from "../personal-data/export.js";
import { Rights } from "../privileges/rights.js";
import { type Actor, type AuditSubject, Authority, found, insist } from "./authority.js";
import { type Directory, MOST_FOUND, userLabel } from "./directory.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";

export type UserDetails = Pick<User, "firstName" | "lastName" | "email" | "adminLevel">;

export interface ListedUser extends User {
	label: string;
	/** A local user who has no password cannot sign in. */
	needsPassword: boolean;
}

/** A grant that a user holds, themselves or through a group. */
export interface HeldGrant {
	nodeId: number;
	node: string;
	through: string | undefined;
	rights: Privilege[];
	cascade: boolean;
	block: boolean;
}

export interface ManagedUser extends ListedUser {
	snapshot: Snapshot;
	editable: boolean;
	isLocal: boolean;
	hasSecondFactor: boolean;
	/** Who they are at each method by which they have signed in. */
	identities: { methodId: string; subject: string }[];
	groups: UserGroup[];
	grants: HeldGrant[];
}

const needsPassword: SQL<boolean> = sql`("users"."affiliation_id" = (select local_affiliation_id from site)
	and not exists (select 1 from local_passwords where user_id = "users"."id"))`.mapWith(Boolean);

export const listedUser = { ...getTableColumns(users), label: userLabel, needsPassword };

/** The order of a list of users. */
export function userOrder(sort: string | undefined): SQL {
	const { column, descending } = sortOrder(
		{ login: sql`${users.login}`, name: anyCase(users.lastName), email: sql`${users.email}` },
		sort,
	);
	return descending ? desc(column) : asc(column);
}

/** A user as the audit names them. */
export function userSubject({ id, login }: Pick<User, "id" | "login">): AuditSubject {
	return { type: "user", id, name: login };
}

/** Takes a user's second factor away, with its recovery codes. The caller has checked the right to. */
export function removeSecondFactor(by: Authority, user: User): void {
	by.change(() => {
		const { changes } = by.db.delete(secondFactors).where(eq(secondFactors.userId, user.id)).run();
		if (changes > 0) by.record("removed the second factor of", userSubject(user));
	});
}

function snapshotOf(user: UserDetails): Snapshot {
	const { firstName, lastName, email, adminLevel } = user;
	return snapshot({ "First name": firstName, "Last name": lastName, Email: email, "Admin level": adminLevel });
}

/** Accounts, as staff see and change them. */
export class Users {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	/** `tooBroad` says that a search matches more users than it goes through. */
	list({ q, page, sort }: ListQuery): Paged<ListedUser> & { tooBroad: boolean } {
		const { db } = this.by;
		insist(this.by.permits("lookUpUsers", "manageUsers"));
		const matches = userMatches(users.id, q, MOST_FOUND);
		const tooBroad =
			matches !== undefined && db.select({ all: count() }).from(users).where(matches).get()?.all === MOST_FOUND;
		return {
			...fetchPage(
				db
					.select(listedUser)
					.from(users)
					.where(and(matches, isNull(users.erasedAt)))
					.orderBy(userOrder(sort)),
				page,
			),
			tooBroad,
		};
	}

	get(id: number): ManagedUser {
		insist(this.by.permits("lookUpUsers", "manageUsers"));
		const user = this.#find(id);
		const { groups, subjects, rules } = new Rights(this.by.db, user);
		const grants = subjects
			.flatMap((subject) => rules.grants.get(subject) ?? [])
			.map((grant) => ({
				...grant,
				node: this.directory.labelOfNode(grant.nodeId),
				through: groups.find((group) => group.id === grant.groupId)?.name,
			}));
		const { db, core } = this.by;
		return {
			...{ ...user, snapshot: snapshotOf(user), editable: this.mayEdit(user), groups, grants },
			isLocal: user.affiliationId === core.localAffiliationId,
			hasSecondFactor: db.select().from(secondFactors).where(eq(secondFactors.userId, id)).get() !== undefined,
			identities: db.select().from(identities).where(eq(identities.userId, id)).all(),
		};
	}

	/** Whoever can set a user's password can become them, so only an admin may edit someone else who is staff. */
	mayEdit({ id = 0, adminLevel }: Partial<Actor> & Pick<Actor, "adminLevel">): boolean {
		const { by } = this;
		if (by.isAdmin || !by.permits("manageUsers")) return by.isAdmin;
		return (
			adminLevel === "none" &&
			(id === 0 || id === by.actor.id || !new Authority(by.core, { id, login: "", adminLevel }).isStaff)
		);
	}

	/** Adds a user, by default a local one. Without a password's hash, such a one needs an invitation to sign in. */
	add(details: Partial<UserDetails> & { login: string; affiliationId?: number | undefined }, hash?: string): User {
		const { by } = this;
		return by.change(() => {
			insist(this.mayEdit({ adminLevel: details.adminLevel ?? "none" }));
			const { affiliationId = by.core.localAffiliationId } = details;
			if (!found(this.directory.affiliations().find(({ id }) => id === affiliationId)).isLocal && hash) {
				throw new CarrelError("invalid-input", "Only a local user has a password here. Leave it out", {
					field: "password",
				});
			}
			const values = { ...details, affiliationId, createdAt: by.core.clock.now() };
			const user: User | undefined = by.db.insert(users).values(values).onConflictDoNothing().returning().get();
			if (!user)
				throw new CarrelError("name-taken", `There is already a user named ${details.login}.`, { field: "login" });
			if (hash) by.db.insert(localPasswords).values({ userId: user.id, hash }).run();
			by.record("added", userSubject(user), { after: snapshotOf(user) });
			return user;
		});
	}

	save(id: number, details: UserDetails, seen: Snapshot): void {
		this.#edit(id, (user) => {
			insist(this.mayEdit(details), "Only an admin can make someone an admin.");
			checkUnchanged(seen, snapshotOf(user));
			this.by.db.update(users).set(details).where(eq(users.id, id)).run();
			// Someone who is not an admin may have been given the link, and would now become one.
			if (details.adminLevel !== user.adminLevel && user.adminLevel === "none") this.#dropInvitation(id);
			this.by.record("changed", userSubject(user), { before: snapshotOf(user), after: snapshotOf(details) });
		});
	}

	/** A disabled user is signed out and cut off at once. Their reservations stay, and lapse if unused. */
	setDisabled(id: number, disabled: boolean): void {
		this.#edit(id, (user) => {
			this.by.db.update(users).set({ disabled }).where(eq(users.id, id)).run();
			if (disabled) shutOut(this.by.db, id);
			if (disabled) this.#dropInvitation(id);
			const states = { before: snapshot({ Disabled: user.disabled }), after: snapshot({ Disabled: disabled }) };
			this.by.record(disabled ? "disabled" : "enabled", userSubject(user), states);
		});
	}

	/** Takes a user's password, sign-ins and API tokens away. They need an invitation to choose another. */
	removePassword(id: number): void {
		this.#edit(id, (user) => {
			insist(id !== this.by.actor.id, "Change your own password under Preferences.");
			if (this.by.db.delete(localPasswords).where(eq(localPasswords.userId, id)).run().changes === 0) return;
			shutOut(this.by.db, id);
			this.by.record("reset the password of", userSubject(user));
		});
	}

	/** For someone who has lost both their app and their recovery codes. */
	removeSecondFactor(id: number): void {
		this.#edit(id, (user) => {
			insist(id !== this.by.actor.id, "Change your own second factor under Preferences.");
			removeSecondFactor(this.by, user);
		});
	}

	/** What erasing a user would do, in sentences. */
	erasure(id: number): string[] {
		insist(this.by.isAdmin);
		return consequencesOfErasing(this.by, this.#find(id));
	}

	/** Deletes all that names a user, and their files. `seen` is what the person was told that this would do. */
	erase(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			insist(id !== by.actor.id, "Another admin has to erase you.");
			checkSameConsequences(seen, this.erasure(id));
			this.#edit(id, (user) => eraseUser(by, user));
			// Last, as it cannot be rolled back.
			by.core.homes.erase(id);
		});
	}

	/** All that the site holds about a user, as JSON. */
	personalData(id: number): string {
		return personalDataOf(this.by, id);
	}

	/** Has an admin's sign-in see the site as another user does, or with null as themselves again. */
	viewAs(signInId: string, id: number | null): void {
		const { by } = this;
		by.change(() => {
			const own = and(eq(signIns.id, signInId), eq(signIns.userId, by.actor.id));
			const user = this.#find(id ?? found(by.db.select().from(signIns).where(own).get()).viewingAsId ?? by.actor.id);
			insist(id === null || (by.isAdmin && id !== by.actor.id));
			by.db.update(signIns).set({ viewingAsId: id }).where(own).run();
			by.record(id === null ? "stopped viewing the site as" : "viewed the site as", userSubject(user));
		});
	}

	/** The members of a group who cannot sign in yet, and whom this person may invite. */
	awaitingPassword(groupId: number): User[] {
		if (!this.by.permits("manageUsers")) return [];
		return this.by.db
			.select(getTableColumns(users))
			.from(groupMembers)
			.innerJoin(users, eq(users.id, groupMembers.userId))
			.where(and(eq(groupMembers.groupId, groupId), eq(users.disabled, false), needsPassword))
			.orderBy(users.login)
			.all()
			.filter((user) => this.mayEdit(user));
	}

	#edit(id: number, work: (user: ListedUser) => void): void {
		this.by.change(() => {
			const user = this.#find(id);
			insist(this.mayEdit(user));
			const hadAdmin = this.#hasWorkingAdmin();
			work(user);
			if (hadAdmin && !this.#hasWorkingAdmin()) throw new CarrelError("last-admin");
		});
	}

	#hasWorkingAdmin(): boolean {
		const working = and(sql`admin_level <> 'none'`, eq(users.disabled, false), sql`not ${needsPassword}`);
		return this.by.db.select({ id: users.id }).from(users).where(working).get() !== undefined;
	}

	#find(id: number): ListedUser {
		return found(
			this.by.db
				.select(listedUser)
				.from(users)
				.where(and(eq(users.id, id), isNull(users.erasedAt)))
				.get(),
		);
	}

	#dropInvitation(id: number): void {
		this.by.db.delete(invitations).where(eq(invitations.userId, id)).run();
	}
}
