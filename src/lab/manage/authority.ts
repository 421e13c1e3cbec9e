import { eq, inArray, or, type SQL } from "drizzle-orm";
import { type Db, write } from "../../db/connection.js";
import {
	audit,
	type Permission,
	type Privilege,
	type ResourceGroup,
	type ResourceType,
	type Snapshot,
	type SubjectType,
	type User,
	userGroups,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import type { Resource, Rulebook } from "../rulebook.js";
import { differing } from "./snapshots.js";
import { keysOf, OWN_PERMISSIONS, permissions, privileges } from "./vocabulary.js";

export type Actor = Pick<User, "id" | "login" | "adminLevel"> & { affiliationId?: number };

/** Whoever runs a command. They have the data folder, and so may do anything. */
export const OPERATOR: Actor = { id: 0, login: "command line", adminLevel: "developer" };

export const ADMIN_OF = { image: "imageAdmin", computer: "computerAdmin", schedule: "scheduleAdmin" } as const;

export interface AuditSubject {
	type: SubjectType;
	id: number;
	name: string;
}

/** Returns what was looked up, or says that it is gone. */
export function found<Row>(row: Row | undefined): Row {
	if (row === undefined) throw new CarrelError("gone");
	return row;
}

/** Refuses unless something is allowed. */
export function insist(allowed: boolean, detail?: string): asserts allowed {
	if (!allowed) throw new CarrelError("forbidden", detail);
}

/** What one person may manage, and the way in which their changes are made and recorded. It lasts one request. */
export class Authority {
	readonly db: Db;
	readonly isAdmin: boolean;
	#rights: Rights | undefined;

	constructor(
		readonly core: LabCore,
		readonly actor: Actor,
	) {
		this.db = core.db;
		this.isAdmin = actor.adminLevel !== "none";
	}

	get rights(): Rights {
		this.#rights ??= new Rights(this.db, this.actor);
		return this.#rights;
	}

	get rules(): Rulebook {
		return this.rights.rules;
	}

	/** The owner of what they add. */
	get ownerId(): number | null {
		return this.actor === OPERATOR ? null : this.actor.id;
	}

	/** Who owns a resource that they add without naming an owner. An admin needs no ownership to manage it. */
	get resourceOwnerId(): number | null {
		return this.isAdmin ? null : this.ownerId;
	}

	/** Whether they hold a privilege at a node or, with no node named, anywhere. An admin holds all. */
	holds(privilege: Privilege, nodeId?: number): boolean {
		return this.isAdmin || this.rights.holds(privilege, nodeId);
	}

	permits(...anyOf: Permission[]): boolean {
		return this.isAdmin || this.rights.groups.some((group) => anyOf.some((one) => group.permissions.includes(one)));
	}

	isIn(groupId: number | null): boolean {
		return this.rights.groups.some((group) => group.id === groupId);
	}

	/** A test for whether they may edit a resource. */
	edits(type: ResourceType): (resource: Resource) => boolean {
		if (this.isAdmin) return () => true;
		return this.rights.reaches(type, { privileges: [ADMIN_OF[type]], attribute: "administer" });
	}

	/** Whether they may add resources of a type, or own some. */
	managesSome(type: ResourceType): boolean {
		if (this.holds(ADMIN_OF[type])) return true;
		const { rules } = this;
		const owners = rules.answer(`owners of each ${type}`, () => ({
			users: new Set([...rules.resources(type).values()].map((resource) => resource.ownerId)),
			groups: new Set([...rules.resourceGroups.values()].map((group) => group.type === type && group.ownerGroupId)),
		}));
		return owners.users.has(this.actor.id) || this.rights.groups.some((group) => owners.groups.has(group.id));
	}

	/** A test for whether they may change a resource group's members, or its mappings. */
	manages(attribute: "manageGroup" | "manageMapping"): (group: ResourceGroup) => boolean {
		if (this.isAdmin) return () => true;
		const reachedAs = (type: ResourceType): Set<number> =>
			this.rights.reachedGroups({ privileges: [ADMIN_OF[type]], attribute });
		const reached = { image: reachedAs("image"), computer: reachedAs("computer"), schedule: reachedAs("schedule") };
		return (group) => reached[group.type].has(group.id);
	}

	/** The condition for the user groups that they own or are an editor of. An admin has none. */
	get managedGroups(): SQL | undefined {
		if (this.isAdmin) return undefined;
		const own = this.rights.groups.map((group) => group.id);
		return or(eq(userGroups.ownerId, this.actor.id), inArray(userGroups.editorGroupId, own));
	}

	/** Whether they manage this user group or, with none named, any. */
	managesGroup(id?: number): boolean {
		if (this.isAdmin) return true;
		const { rules, groups } = this.rights;
		if (id !== undefined) {
			const group = rules.userGroups.get(id);
			return group !== undefined && (group.ownerId === this.actor.id || this.isIn(group.editorGroupId));
		}
		const { owners, editors } = rules.answer("managers of user groups", () => ({
			owners: new Set([...rules.userGroups.values()].map(({ ownerId }) => ownerId)),
			editors: new Set([...rules.userGroups.values()].map(({ editorGroupId }) => editorGroupId)),
		}));
		return owners.has(this.actor.id) || groups.some((group) => editors.has(group.id));
	}

	/** Whether they manage anything at all. */
	get isStaff(): boolean {
		return (
			keysOf(privileges).some((privilege) => !privilege.endsWith("CheckOut") && this.holds(privilege)) ||
			this.permits(...keysOf(permissions).filter((one) => !OWN_PERMISSIONS.includes(one))) ||
			this.managesGroup() ||
			(["image", "computer", "schedule"] as const).some((type) => this.managesSome(type))
		);
	}

	/** Makes a change, all or nothing. Rights are read afresh under the write lock, and again afterwards. */
	change<Result>(work: () => Result): Result {
		return write(this.db, () => {
			this.#rights = undefined;
			try {
				this.core.changed();
				return work();
			} finally {
				this.#rights = undefined;
			}
		});
	}

	/** Writes to the audit, within the change that it describes. A change that altered nothing is left out. */
	record(action: string, { type, id, name }: AuditSubject, states: { before?: Snapshot; after?: Snapshot } = {}): void {
		const before = differing(states.before ?? {}, states.after ?? {});
		const after = differing(states.after ?? {}, states.before ?? {});
		if (states.before && states.after && Object.keys({ ...before, ...after }).length === 0) return;
		const who = { at: this.core.clock.now(), actorId: this.ownerId, actor: this.actor.login };
		this.db
			.insert(audit)
			.values({ ...who, action, subjectType: type, subjectId: id, subject: name, before, after })
			.run();
	}
}
