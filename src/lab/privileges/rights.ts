import { eq, getTableColumns, sql } from "drizzle-orm";
import { groupBy } from "../../collections.js";
import { type Db, prepared } from "../../db/connection.js";
import {
	type Attribute,
	groupMembers,
	type Privilege,
	type ResourceType,
	type User,
	type UserGroup,
	userGroups,
} from "../../db/schema/index.js";
import { type Rulebook, rulebookOf, type Subject } from "../rulebook.js";

/** Asks for the resources that hold `attribute` at a node where the user holds one of `privileges`. */
export interface Question {
	privileges: readonly Privilege[];
	attribute: Attribute;
}

export const TO_BOOK: Question = { privileges: ["imageCheckOut", "imageAdmin"], attribute: "available" };

const groupsOfUser = prepared((db) =>
	db
		.select(getTableColumns(userGroups))
		.from(groupMembers)
		.innerJoin(userGroups, eq(userGroups.id, groupMembers.groupId))
		.where(eq(groupMembers.userId, sql.placeholder("userId")))
		.unionAll(db.select().from(userGroups).where(sql`everyone = 1`)),
);

/** What the privilege tree gives one user at this moment. Make a new one for each operation. */
export class Rights {
	readonly rules: Rulebook;
	/** The user's groups, the one that holds everyone included. */
	readonly groups: UserGroup[];
	/** Those of the user and their groups that hold any grant. */
	readonly subjects: Subject[];

	/** With `alsoIn`, they are counted as a member of that group too. */
	constructor(
		db: Db,
		readonly user: Pick<User, "id">,
		alsoIn: number | null = null,
	) {
		this.rules = rulebookOf(db);
		this.groups = groupsOfUser(db).all({ userId: user.id });
		if (alsoIn !== null) this.groups.push(...db.select().from(userGroups).where(eq(userGroups.id, alsoIn)).all());
		const subjects: Subject[] = [`user ${user.id}`, ...this.groups.map(({ id }): Subject => `group ${id}`)];
		this.subjects = subjects.filter((subject) => this.rules.grants.has(subject));
	}

	/** Whether the user holds a privilege at a node or, with no node named, anywhere. */
	holds(privilege: Privilege, nodeId?: number): boolean {
		return this.subjects.some((subject) => {
			const nodes = this.rules.nodesOf(subject, [privilege]);
			return nodeId === undefined ? nodes.size > 0 : nodes.has(nodeId);
		});
	}

	/** The resource groups that the user reaches through the tree, or by being in their owner group. */
	reachedGroups({ privileges, attribute }: Question): Set<number> {
		const { rules } = this;
		const granted = this.subjects.flatMap((subject) =>
			rules.answer(`groups reached by ${subject} ${privileges} ${attribute}`, () => {
				const holding = rules.groupsHolding(attribute);
				return [...new Set([...rules.nodesOf(subject, privileges)].flatMap((node) => holding.get(node) ?? []))];
			}),
		);
		const owned = rules.answer("groups by owner", () =>
			groupBy(
				rules.resourceGroups.values(),
				(group) => group.ownerGroupId,
				(group) => group.id,
			),
		);
		return new Set([...granted, ...this.groups.flatMap((group) => owned.get(group.id) ?? [])]);
	}

	/** A test for whether the user reaches a resource: through one of its groups, or as its owner. */
	reaches(type: ResourceType, question: Question): (resource: { id: number; ownerId: number | null }) => boolean {
		const reached = this.reachedGroups(question);
		const groupsOf = this.rules.groupsByResource(type);
		return ({ id, ownerId }) => ownerId === this.user.id || !!groupsOf.get(id)?.some((group) => reached.has(group));
	}
}
