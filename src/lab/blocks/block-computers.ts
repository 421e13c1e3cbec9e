import { eq, getTableColumns, sql } from "drizzle-orm";
import { type Db, prepared } from "../../db/connection.js";
import { type Block, blocks, blockTimes, users } from "../../db/schema/index.js";
import { ableComputers, Eligibility } from "../booking/eligibility.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import type { Machine } from "../rulebook.js";

const withTime = prepared((db) =>
	db
		.select(getTableColumns(blocks))
		.from(blockTimes)
		.innerJoin(blocks, eq(blocks.id, blockTimes.blockId))
		.where(eq(blockTimes.id, sql.placeholder("id"))),
);

const levelOf = prepared((db) =>
	db
		.select({ adminLevel: users.adminLevel })
		.from(users)
		.where(eq(users.id, sql.placeholder("id"))),
);

/** The block that a time belongs to. */
export function blockOfTime(db: Db, id: number): Block | undefined {
	return withTime(db).get({ id });
}

/** The computers that a block may hold: those that its owner or its group could reserve, or for an admin's, any. */
export function computersOfBlock(
	{ db }: LabCore,
	{ imageId, ownerId, groupId, anyComputer }: Pick<Block, "imageId" | "ownerId" | "groupId" | "anyComputer">,
): Machine[] {
	const rights = new Rights(db, { id: ownerId }, groupId);
	const image = rights.rules.images.get(imageId);
	if (!image) return [];
	const mayUseAll = anyComputer || (levelOf(db).get({ id: ownerId })?.adminLevel ?? "none") !== "none";
	return mayUseAll ? ableComputers(rights.rules, image) : new Eligibility(rights).computersFor(image);
}
