import { and, asc, desc, eq, getTableColumns, ne, type SQL, sql } from "drizzle-orm";
import { anyCase, holdsWords, userMatches } from "../../db/conditions.js";
import { blocks, groupMembers, type Snapshot, type UserGroup, userGroups, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { liveBlocks } from "../blocks/block-times.js";
import { cancelBlock } from "../blocks/cancellation.js";
import { type Limits, limitsFor } from "../booking/limits.js";
import { fetchPage, type ListQuery, type Paged, sortOrder } from "../paging.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory, userLabel } from "./directory.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";
import { type ListedUser, listedUser, userOrder } from "./users.js";
import { keysOf, labelsOf, permissions } from "./vocabulary.js";

export type UserGroupDetails = Pick<UserGroup, "name" | "permissions" | keyof Limits> & {
	owner: string;
	editors: string;
};

export interface ManagedGroup extends UserGroup, UserGroupDetails {
	snapshot: Snapshot;
	size: number;
	/** Editors change its members. Only its owner and admins change the rest. */
	isOwn: boolean;
	nodes: { id: number; name: string }[];
}

/** `methodId` names the sign-in method that keeps them in the group, unless they were added by hand. */
export type Member = ListedUser & { methodId: string | null };

const size: SQL<number> = sql`iif("user_groups"."everyone", null, (select count(*) from group_members where group_id = "user_groups"."id"))`;

/** A member whom a sign-in method had added becomes one who stays. */
const BY_HAND = {
	target: [groupMembers.userId, groupMembers.groupId],
	set: { methodId: null },
	setWhere: sql`method_id is not null`,
};

const LIMITS = ["initialMinutes", "totalMinutes", "extensionMinutes", "atOnce", "weeklyHours"] as const;

/** A user group as the audit names it. */
export function groupSubject({ id, name }: Pick<UserGroup, "id" | "name">): AuditSubject {
	return { type: "user group", id, name };
}

/** Groups of users. One is managed by its owner, by the members of its editor group, and by admins. */
export class UserGroups {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
		private readonly alsoOwns: (group: UserGroup) => boolean = () => false,
	) {}

	list({ q, page, sort }: ListQuery): Paged<UserGroup & { owner: string | null; size: number }> {
		const { column, descending } = sortOrder({ name: anyCase(userGroups.name) }, sort);
		const query = this.by.db
			.select({ ...getTableColumns(userGroups), owner: userLabel, size })
			.from(userGroups)
			.leftJoin(users, eq(users.id, userGroups.ownerId))
			.where(and(this.by.managedGroups, holdsWords(userGroups.name, q)))
			.orderBy(descending ? desc(column) : asc(column));
		return fetchPage(query, page);
	}

	get(id: number): ManagedGroup {
		const { by, directory } = this;
		const columns = { ...getTableColumns(userGroups), size };
		const group = found(by.db.select(columns).from(userGroups).where(eq(userGroups.id, id)).get());
		const isOwn = by.isAdmin || group.ownerId === by.actor.id || this.alsoOwns(group);
		insist(isOwn || by.isIn(group.editorGroupId));
		const details = {
			...group,
			owner: directory.labelOfUser(group.ownerId),
			editors: directory.labelOfUserGroup(group.editorGroupId),
		};
		const grants = by.rules.grants.get(`group ${id}`) ?? [];
		const nodes = grants.map(({ nodeId }) => ({ id: nodeId, name: directory.labelOfNode(nodeId) }));
		return { ...details, snapshot: snapshotOf(details), isOwn, nodes };
	}

	named(name: string): UserGroup | undefined {
		const groups = this.by.db.select().from(userGroups).where(this.by.managedGroups).all();
		return groups.find((group) => group.name.toLowerCase() === name.toLowerCase());
	}

	members(id: number, { q, page, sort }: ListQuery): Paged<Member> {
		this.get(id);
		const query = this.by.db
			.select({ ...listedUser, methodId: groupMembers.methodId })
			.from(groupMembers)
			.innerJoin(users, eq(users.id, groupMembers.userId))
			.where(and(eq(groupMembers.groupId, id), userMatches(users.id, q)));
		return fetchPage(query.orderBy(userOrder(sort)), page);
	}

	allMembers(id: number): ListedUser[] {
		this.get(id);
		const { db } = this.by;
		const query = db.select(listedUser).from(groupMembers).innerJoin(users, eq(users.id, groupMembers.userId));
		return query.where(eq(groupMembers.groupId, id)).orderBy(users.login).all();
	}

	add(name: string): UserGroup {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("groupAdmin"));
			this.#checkName(name, 0);
			const group = by.db.insert(userGroups).values({ name, ownerId: by.ownerId }).returning().get();
			by.record("added", groupSubject(group), { after: this.get(group.id).snapshot });
			return group;
		});
	}

	save(id: number, details: UserGroupDetails, seen: Snapshot): void {
		const { by, directory } = this;
		by.change(() => {
			const group = this.get(id);
			insist(group.isOwn, "Only its owner can change that.");
			checkUnchanged(seen, group.snapshot);
			if (details.name !== group.name) this.#checkName(details.name, id);
			checkLengths(group, details);
			this.#checkTheirsToGive(group, details);
			const { owner, editors, name, permissions } = details;
			const columns = { name, permissions, ...Object.fromEntries(LIMITS.map((limit) => [limit, details[limit]])) };
			const ownerId = directory.ownerId(owner);
			const editorGroupId = editors === "" ? null : directory.userGroup(editors, "editors").id;
			by.db
				.update(userGroups)
				.set({ ...columns, ownerId, editorGroupId })
				.where(eq(userGroups.id, id))
				.run();
			const names = { owner: directory.labelOfUser(ownerId), editors: directory.labelOfUserGroup(editorGroupId) };
			by.record("changed", groupSubject(group), {
				before: group.snapshot,
				after: snapshotOf({ ...details, ...names }),
			});
		});
	}

	handOver(id: number, ownerId: number): void {
		const group = this.get(id);
		this.save(id, { ...group, owner: this.directory.labelOfUser(ownerId) }, group.snapshot);
	}

	/** Adds or removes one member. Doing so twice changes nothing. */
	setMember(id: number, userId: number, isMember: boolean): void {
		const { by } = this;
		by.change(() => {
			const group = this.get(id);
			insist(!group.everyone, "Every user is in this group.");
			const { changes } = isMember
				? by.db.insert(groupMembers).values({ groupId: id, userId }).onConflictDoUpdate(BY_HAND).run()
				: by.db
						.delete(groupMembers)
						.where(and(eq(groupMembers.groupId, id), eq(groupMembers.userId, userId)))
						.run();
			const member = { [isMember ? "after" : "before"]: { Member: this.directory.labelOfUser(userId) } };
			if (changes > 0) by.record(isMember ? "added a member to" : "removed a member from", groupSubject(group), member);
		});
	}

	/** What deleting a group would undo, in sentences. */
	dependents(id: number): string[] {
		const { db, rules } = this.by;
		const group = this.get(id);
		const edited = db
			.select()
			.from(userGroups)
			.where(and(eq(userGroups.editorGroupId, id), ne(userGroups.id, id)))
			.all();
		const owned = [...rules.resourceGroups.values()].filter(({ ownerGroupId }) => ownerGroupId === id);
		return [
			...(group.size > 0 ? [`Its ${counted(group.size, "member")} will leave it. Their accounts stay.`] : []),
			...(LIMITS.some((limit) => group[limit] !== null) ? ["They will no longer have its limits."] : []),
			...group.permissions.map((permission) => `They will lose “${permissions[permission].label}”.`),
			...group.nodes.map(({ name }) => `They will lose what it holds at ${name}.`),
			...liveBlocks(this.by.core, eq(blocks.groupId, id)).map(({ name }) => `The block ${name} will be cancelled.`),
			...edited.map(({ name }) => `The group ${name} will have no editors.`),
			...owned.map(({ name }) => `The resource group ${name} will have no owner.`),
		];
	}

	/** `seen` is what the person was told would be undone. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			const group = this.get(id);
			insist(group.isOwn && !group.everyone);
			checkSameConsequences(seen, this.dependents(id));
			for (const block of liveBlocks(by.core, eq(blocks.groupId, id))) cancelBlock(by, block);
			const members = this.allMembers(id).map((member) => member.label);
			by.db.delete(userGroups).where(eq(userGroups.id, id)).run();
			const also = { Members: members.join(", "), "Rights at": group.nodes.map((node) => node.name).join(", ") };
			by.record("deleted", groupSubject(group), { before: { ...group.snapshot, ...also } });
		});
	}

	#checkName(name: string, id: number): void {
		const others = this.by.db.select({ name: userGroups.name }).from(userGroups).where(ne(userGroups.id, id)).all();
		checkNameFree(
			"group",
			name,
			others.map((other) => other.name),
		);
	}

	#checkTheirsToGive(group: UserGroup, details: UserGroupDetails): void {
		const { by } = this;
		for (const permission of keysOf(permissions)) {
			if (group.permissions.includes(permission) === details.permissions.includes(permission)) continue;
			const detail = `You do not hold “${permissions[permission].label}”`;
			if (!by.permits(permission)) throw new CarrelError("not-yours-to-give", detail, { field: "permissions" });
		}
		if (by.permits("setLimits")) return;
		const own = limitsFor(by.rights, { maxMinutes: null }, by.core.settings.limits);
		const field = LIMITS.find((limit) => details[limit] !== group[limit] && (details[limit] ?? 0) > own[limit]);
		if (field)
			throw new CarrelError("not-yours-to-give", `The most that you can set is your own ${own[field]}`, { field });
	}
}

/** An imported group may break this rule, and can still be changed in other ways. */
function checkLengths(group: UserGroup, { initialMinutes, totalMinutes }: UserGroupDetails): void {
	const isSame = initialMinutes === group.initialMinutes && totalMinutes === group.totalMinutes;
	if (isSame || (totalMinutes ?? Infinity) >= (initialMinutes ?? 0)) return;
	const message = "The longest with extensions cannot be less than the longest reservation";
	throw new CarrelError("invalid-input", message, { field: "totalMinutes" });
}

function snapshotOf(group: UserGroupDetails): Snapshot {
	return snapshot({
		Name: group.name,
		Owner: group.owner,
		Editors: group.editors,
		"Longest reservation": group.initialMinutes,
		"Longest with extensions": group.totalMinutes,
		"Longest extension": group.extensionMinutes,
		"Reservations at once": group.atOnce,
		"Hours a week": group.weeklyHours,
		Permissions: labelsOf(permissions, group.permissions),
	});
}
