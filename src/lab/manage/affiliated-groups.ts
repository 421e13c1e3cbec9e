import { and, eq, isNull, ne, or, type SQL, sql } from "drizzle-orm";
import { newLogin } from "../../auth/credentials.js";
import type { QualifiedLogin } from "../../auth/qualified-login.js";
import { among, anyCase } from "../../db/conditions.js";
import {
	affiliations,
	blocks,
	groupMembers,
	reservations,
	type User,
	type UserGroup,
	userGroups,
	users,
} from "../../db/schema/index.js";
import { insist } from "./authority.js";
import { ticksOf } from "./grants.js";
import type { Staff } from "./staff.js";
import { groupSubject, UserGroups } from "./user-groups.js";

/** What a program can set of a user group. */
export type GroupChanges = Partial<
	Pick<
		UserGroup,
		"name" | "affiliationId" | "ownerId" | "editorGroupId" | "initialMinutes" | "totalMinutes" | "extensionMinutes"
	>
>;

/** A user, as programs name them. */
export interface AffiliatedUser extends Pick<User, "id" | "login"> {
	affiliation: string;
}

/**
 * User groups as VCL's programs know them: each is in an affiliation, and some have their members from outside.
 * Whoever may manage synced groups can list, edit and delete those, but change neither their members nor who does.
 */
export class AffiliatedGroups {
	readonly #groups: UserGroups;

	constructor(private readonly staff: Staff) {
		const { by, directory } = staff;
		this.#groups = new UserGroups(by, directory, ({ kind }) => kind !== "custom" && by.permits("manageSyncedGroups"));
	}

	/** Those that this person manages or is listed in, by name. */
	list(): UserGroup[] {
		const { by } = this.staff;
		const own = by.rights.groups.map(({ id }) => id);
		const theirs = by.managedGroups && or(by.managedGroups, among(userGroups.id, own));
		const query = by.db.select().from(userGroups);
		return query
			.where(and(eq(userGroups.everyone, false), theirs))
			.orderBy(anyCase(userGroups.name))
			.all();
	}

	/** Any group, whoever manages it. One with no affiliation counts as local. */
	named(name: string, affiliationId: number): UserGroup | undefined {
		const { by, directory } = this.staff;
		const isThere = (group: UserGroup): boolean =>
			(group.affiliationId ?? by.core.localAffiliationId) === affiliationId;
		return directory.userGroupsCalled(name).find(isThere);
	}

	withId(id: number | null): UserGroup | undefined {
		const all = this.staff.by.db.select().from(userGroups);
		return id === null ? undefined : all.where(eq(userGroups.id, id)).get();
	}

	ownerOf({ ownerId }: UserGroup): AffiliatedUser | undefined {
		return this.#users(sql`${users.id} = ${ownerId}`)[0];
	}

	user({ login, affiliation }: QualifiedLogin): AffiliatedUser | undefined {
		const id = this.staff.directory.affiliationCalled(affiliation)?.id ?? 0;
		return this.#users(sql`${users.login} = ${login} and ${users.affiliationId} = ${id}`)[0];
	}

	members(id: number): AffiliatedUser[] {
		this.#groups.get(id);
		return this.#users(sql`${users.id} in (select user_id from ${groupMembers} where group_id = ${id})`);
	}

	isEmpty(id: number | null): boolean {
		const listed = this.staff.by.db.select().from(groupMembers).where(sql`${groupMembers.groupId} = ${id}`);
		return !this.withId(id)?.everyone && listed.get() === undefined;
	}

	/** Refuses unless this person may edit and delete a group. */
	checkOwn(id: number): void {
		insist(this.#groups.get(id).isOwn, "Only its owner can do that.");
	}

	add(details: GroupChanges & Pick<UserGroup, "name" | "kind">): void {
		const { by, userGroups: groups } = this.staff;
		const { kind, ...changes } = details;
		by.change(() => {
			const group = groups.add(details.name);
			this.edit(group.id, changes);
			by.db.update(userGroups).set({ kind }).where(eq(userGroups.id, group.id)).run();
			by.record("changed", groupSubject(group), { before: { Kind: group.kind }, after: { Kind: kind } });
		});
	}

	edit(id: number, { affiliationId, ownerId, editorGroupId, ...columns }: GroupChanges): void {
		const { by, directory } = this.staff;
		by.change(() => {
			const group = this.#groups.get(id);
			const isHandedOver = ownerId !== undefined || editorGroupId !== undefined;
			const { permissions, initialMinutes, totalMinutes, extensionMinutes, atOnce, weeklyHours } = group;
			const details = {
				...{ name: group.name, permissions, initialMinutes, totalMinutes, extensionMinutes, atOnce, weeklyHours },
				...columns,
				owner: ownerId === undefined ? group.owner : directory.labelOfUser(ownerId),
				editors: editorGroupId === undefined ? group.editors : directory.labelOfUserGroup(editorGroupId),
			};
			(isHandedOver ? this.staff.userGroups : this.#groups).save(id, details, group.snapshot);
			if (affiliationId === undefined) return;
			by.db.update(userGroups).set({ affiliationId }).where(eq(userGroups.id, id)).run();
			const [before, after] = [group, { ...group, affiliationId }].map((one) => directory.affiliationOf(one));
			const states = { before: { Affiliation: before as string }, after: { Affiliation: after as string } };
			by.record("changed", groupSubject({ id, name: details.name }), states);
		});
	}

	/** Whether anything but its members would be lost with a group. */
	isInUse(id: number): boolean {
		const { db, rules } = this.staff.by;
		const shares = or(eq(reservations.adminGroupId, id), eq(reservations.loginGroupId, id));
		const edits = and(eq(userGroups.editorGroupId, id), ne(userGroups.id, id));
		const isLiveServer = sql`purpose = 'server' and ${isNull(reservations.endedAt)}`;
		return Boolean(
			rules.grants.get(`group ${id}`)?.some((grant) => ticksOf(grant).length > 0) ||
				[...rules.resourceGroups.values()].some(({ ownerGroupId }) => ownerGroupId === id) ||
				db.select().from(userGroups).where(edits).get() ||
				db.select().from(blocks).where(eq(blocks.groupId, id)).get() ||
				db.select().from(reservations).where(and(isLiveServer, shares)).get(),
		);
	}

	delete(id: number): void {
		this.#groups.delete(id, this.#groups.dependents(id));
	}

	/**
	 * Adds someone to a group, and says whether there is such a person. One who signs in elsewhere gets their
	 * account now if they have none yet, as they would from a roster.
	 */
	enrol(groupId: number, person: QualifiedLogin): boolean {
		const { by, directory, rosters } = this.staff;
		const user = this.user(person);
		if (user) {
			this.staff.userGroups.setMember(groupId, user.id, true);
			return true;
		}
		const affiliation = directory.affiliationCalled(person.affiliation);
		const isTheirs = (method: { affiliation: string }): boolean =>
			method.affiliation.toLowerCase() === person.affiliation.toLowerCase();
		if (!affiliation || !by.core.settings.auth.some(isTheirs) || !newLogin.safeParse(person.login).success)
			return false;
		const people = [{ line: 1, login: person.login, loginIsAddress: false, firstName: "", lastName: "", email: "" }];
		rosters.apply({ groupId, affiliationId: affiliation.id, roster: { people, skipped: [] }, removeMissing: false });
		return true;
	}

	#users(condition: SQL): AffiliatedUser[] {
		return this.staff.by.db
			.select({ id: users.id, login: users.login, affiliation: affiliations.name })
			.from(users)
			.innerJoin(affiliations, eq(affiliations.id, users.affiliationId))
			.where(condition)
			.orderBy(users.login)
			.all();
	}
}
