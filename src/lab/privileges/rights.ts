import { eq, sql } from "drizzle-orm";
import { groupBy, remembered } from "../../collections.js";
import { type Db, prepared } from "../../db/connection.js";
import {
	type Attribute,
	groupMembers,
	type Privilege,
	type ResourceType,
	type User,
	type UserGroup,
} from "../../db/schema/index.js";
import { type Rulebook, rulebookOf, type Subject } from "../rulebook.js";

/** Asks for the resources that hold `attribute` at a node where the user holds one of `privileges`. */
export interface Question {
	privileges: readonly Privilege[];
	attribute: Attribute;
}

export const TO_BOOK: Question = { privileges: ["imageCheckOut", "imageAdmin"], attribute: "available" };

const membershipsOf = prepared((db) =>
	db
		.select({ id: groupMembers.groupId })
		.from(groupMembers)
		.where(eq(groupMembers.userId, sql.placeholder("id"))),
);

/** What the privilege tree gives one user at this moment. Make a new one for each operation. */
export class Rights {
	readonly rules: Rulebook;
	/** The user's groups, the one that holds everyone included. */
	readonly groups: UserGroup[];
	/** Those of the user and their groups that hold any grant. */
	readonly subjects: Subject[];
	#grants: { rights: readonly Privilege[] }[] | undefined;

	/** With `alsoIn`, they are counted as a member of that group too. */
	constructor(
		db: Db,
		readonly user: Pick<User, "id">,
		alsoIn: number | null = null,
	) {
		this.rules = rulebookOf(db);
		const { userGroups } = this.rules;
		const ofAll = this.rules.answer("groups of everyone", () =>
			[...userGroups.values()].filter(({ everyone }) => everyone),
		);
		const own = [...membershipsOf(db).all({ id: user.id }), { id: alsoIn ?? 0 }].map(({ id }) => userGroups.get(id));
		this.groups = [...own.filter((group) => group !== undefined), ...ofAll];
		const subjects: Subject[] = [`user ${user.id}`, ...this.groups.map(({ id }): Subject => `group ${id}`)];
		this.subjects = subjects.filter((subject) => this.rules.grants.has(subject));
	}

	/** Whether the user holds a privilege at a node or, with no node named, anywhere. */
	holds(privilege: Privilege, nodeId?: number): boolean {
		if (nodeId !== undefined) return this.subjects.some((one) => this.rules.nodesOf(one, [privilege]).has(nodeId));
		this.#grants ??= this.subjects.flatMap((subject) => this.rules.grants.get(subject) ?? []);
		return this.#grants.some(({ rights }) => rights.includes(privilege));
	}

	/** The resource groups that the user reaches through the tree, or by being in their owner group. */
	reachedGroups(question: Question): Set<number> {
		return new Set(this.reachOfEach(question).flatMap((groups) => [...groups]));
	}

	/** The same in parts, which many users share. Each part is the same object for as long as the rules stand. */
	reachOfEach({ privileges, attribute }: Question): ReadonlySet<number>[] {
		const { rules } = this;
		const known = rules.answer(`groups reached with ${privileges} ${attribute}`, () => new Map<Subject, Set<number>>());
		const granted = this.subjects.map((subject) =>
			remembered(known, subject, () => {
				const holding = rules.groupsHolding(attribute);
				return new Set([...rules.nodesOf(subject, privileges)].flatMap((node) => holding.get(node) ?? []));
			}),
		);
		const owned = rules.answer("groups by owner", () => {
			const lists = groupBy(
				rules.resourceGroups.values(),
				(group) => group.ownerGroupId,
				(group) => group.id,
			);
			return new Map([...lists].map(([owner, ids]) => [owner, new Set(ids)]));
		});
		return [...granted, ...this.groups.map(({ id }) => owned.get(id)).filter((ids) => ids !== undefined)];
	}

	/** A test for whether the user reaches a resource: through one of its groups, or as its owner. */
	reaches(type: ResourceType, question: Question): (resource: { id: number; ownerId: number | null }) => boolean {
		const parts = this.reachOfEach(question);
		const groupsOf = this.rules.groupsByResource(type);
		const isReached = (group: number): boolean => parts.some((part) => part.has(group));
		return ({ id, ownerId }) => ownerId === this.user.id || !!groupsOf.get(id)?.some(isReached);
	}
}
