import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { byId, byName, groupBy, remembered } from "../collections.js";
import { type Db, prepared, read } from "../db/connection.js";
import { decodingOnce } from "../db/row-decoding.js";
import * as tables from "../db/schema/index.js";
import { nodesHolding, type Tree } from "./privileges/cascade.js";

/** A computer with its host and schedule, and without the columns that change with use. */
export interface Machine extends Omit<tables.Computer, "vacatedAt" | "recentFailures"> {
	host: tables.Host;
	schedule: tables.Schedule | undefined;
}

/** What an image, a computer and a schedule have in common. */
export interface Resource {
	id: number;
	name: string;
	prettyname?: string;
	ownerId: number | null;
	deletedAt?: number | null;
}

/** A user or a user group, as the holder of grants. */
export type Subject = `user ${number}` | `group ${number}`;

function rowsOf<Table extends SQLiteTable>(db: Db, table: Table): Table["$inferSelect"][] {
	return decodingOnce(db.select().from(table).prepare()).all();
}

/**
 * The user groups, the privilege tree and the resources, in memory. Triggers give the site a new `rules_version` on any write
 * to these tables, by any process, so a rulebook is never used after a change.
 */
export class Rulebook {
	readonly userGroups: Map<number, tables.UserGroup>;
	readonly nodes: Map<number, tables.TreeNode>;
	readonly tree: Tree;
	readonly images: Map<number, tables.Image>;
	readonly computers: Map<number, Machine>;
	readonly schedules: Map<number, tables.Schedule>;
	readonly hosts: Map<number, tables.Host>;
	readonly resourceGroups: Map<number, tables.ResourceGroup>;
	/** Resource ids by resource group. */
	readonly members: Map<number, number[]>;
	readonly grants: Map<Subject, (typeof tables.grants.$inferSelect)[]>;
	/** By resource group. */
	readonly attachments: Map<number, (typeof tables.attachments.$inferSelect)[]>;
	readonly mappings: (typeof tables.mappings.$inferSelect)[];
	readonly #answers = new Map<string, unknown>();

	constructor(
		db: Db,
		readonly version: string | undefined,
	) {
		this.userGroups = byId(rowsOf(db, tables.userGroups));
		this.nodes = byId(rowsOf(db, tables.nodes).sort(byName));
		this.tree = groupBy(
			this.nodes.values(),
			(node) => node.parentId,
			(node) => node.id,
		);
		this.images = byId(rowsOf(db, tables.images));
		this.schedules = byId(rowsOf(db, tables.schedules));
		this.hosts = byId(rowsOf(db, tables.hosts));
		this.computers = byId(
			rowsOf(db, tables.computers).map((computer) =>
				Object.assign(computer, {
					host: this.hosts.get(computer.hostId) as tables.Host,
					schedule: this.schedules.get(computer.scheduleId ?? 0),
				}),
			),
		);
		this.resourceGroups = byId(rowsOf(db, tables.resourceGroups));
		this.members = groupBy(
			rowsOf(db, tables.resourceGroupMembers),
			(member) => member.groupId,
			(member) => member.resourceId,
		);
		this.grants = groupBy(
			rowsOf(db, tables.grants),
			({ userId, groupId }): Subject => (userId === null ? `group ${groupId as number}` : `user ${userId}`),
		);
		this.attachments = groupBy(rowsOf(db, tables.attachments), (attachment) => attachment.groupId);
		this.mappings = rowsOf(db, tables.mappings);
	}

	/** Keeps the answer to a question that depends on nothing but the rulebook. */
	answer<Answer>(question: string, compute: () => Answer): Answer {
		return remembered(this.#answers, question, compute) as Answer;
	}

	/** The nodes at which a subject holds any of these privileges. */
	nodesOf(subject: Subject, privileges: readonly tables.Privilege[]): Set<number> {
		const grants = this.grants.get(subject) ?? [];
		return this.answer(`nodes of ${subject} ${privileges}`, () => nodesHolding(this.tree, grants, privileges));
	}

	/** The resource groups that hold an attribute, by node. */
	groupsHolding(attribute: tables.Attribute): Map<number, number[]> {
		return this.answer(`groups holding ${attribute}`, () => {
			const pairs = [...this.attachments].flatMap(([group, entries]) =>
				[...nodesHolding(this.tree, entries, [attribute])].map((node) => ({ node, group })),
			);
			return groupBy(
				pairs,
				({ node }) => node,
				({ group }) => group,
			);
		});
	}

	/** The nodes from the root down to this one. */
	pathTo(nodeId: number | null): tables.TreeNode[] {
		const node = this.nodes.get(nodeId ?? 0);
		return node ? [...this.pathTo(node.parentId), node] : [];
	}

	/** A node and all below it. */
	subtree(nodeId: number): number[] {
		return [nodeId, ...(this.tree.get(nodeId) ?? []).flatMap((child) => this.subtree(child))];
	}

	/** All resources of one type, deleted ones included. */
	resources(type: tables.ResourceType): Map<number, Resource> {
		return { image: this.images, computer: this.computers, schedule: this.schedules }[type];
	}

	/** The groups that each resource of a type is in. */
	groupsByResource(type: tables.ResourceType): Map<number, number[]> {
		return this.answer(`groups of each ${type}`, () => {
			const groups = [...this.resourceGroups.values()].filter((group) => group.type === type);
			return groupBy(
				groups.flatMap(({ id }) => (this.members.get(id) ?? []).map((resource) => ({ resource, id }))),
				({ resource }) => resource,
				({ id }) => id,
			);
		});
	}
}

const currentVersion = prepared((db) => db.select({ version: tables.site.rulesVersion }).from(tables.site));
const rulebooks = new WeakMap<Db, Rulebook>();

/** The rulebook as the database has it now. */
export function rulebookOf(db: Db): Rulebook {
	const kept = rulebooks.get(db);
	if (kept && kept.version === currentVersion(db).get()?.version) return kept;
	// One read transaction, so that another process's write cannot fall between two tables.
	const fresh = read(db, () => new Rulebook(db, currentVersion(db).get()?.version));
	rulebooks.set(db, fresh);
	return fresh;
}
