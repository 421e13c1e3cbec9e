import { and, eq, isNull } from "drizzle-orm";
import type { Db } from "../../../db/connection.js";
import { attachments, grants, nodes, type TreeNode } from "../../../db/schema/index.js";
import { insertAll } from "../migration.js";

/** A branch under the root that inherits nothing, so that what is granted there meets only what is attached there. */
export class SideBranch {
	#top: number | undefined;

	constructor(private readonly db: Db) {}

	/** Adds a node at which one user group may reserve these resource groups. */
	letReserve(name: string, userGroupId: number, resourceGroupIds: number[]): void {
		const { db } = this;
		this.#top ??= this.#addTop();
		const nodeId = db.insert(nodes).values({ parentId: this.#top, name }).returning().get().id;
		insertAll(db, grants, [{ nodeId, groupId: userGroupId, rights: ["imageCheckOut"] }]);
		insertAll(
			db,
			attachments,
			resourceGroupIds.map((groupId) => ({ nodeId, groupId, rights: ["available" as const] })),
		);
	}

	#addTop(): number {
		const { db } = this;
		const root = db.select().from(nodes).where(isNull(nodes.parentId)).get() as TreeNode;
		const nodeId = db.insert(nodes).values({ parentId: root.id, name: "Owners' rights from VCL" }).returning().get().id;
		const blocked = { nodeId, rights: [], block: true };
		const passing = (table: typeof grants | typeof attachments) =>
			and(eq(table.nodeId, root.id), eq(table.cascade, true));
		const subjects = db.select().from(grants).where(passing(grants)).all();
		const resources = db.select().from(attachments).where(passing(attachments)).all();
		insertAll(
			db,
			grants,
			subjects.map(({ userId, groupId }) => ({ userId, groupId, ...blocked })),
		);
		insertAll(
			db,
			attachments,
			resources.map(({ groupId }) => ({ groupId, ...blocked })),
		);
		return nodeId;
	}
}
