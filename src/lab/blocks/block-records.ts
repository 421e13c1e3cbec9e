import { and, asc, count, desc, eq, getTableColumns, inArray, not, or, type SQL, sql } from "drizzle-orm";
import { anyCase, holdsWords } from "../../db/conditions.js";
import {
	type Block,
	type BlockPlan,
	blocks,
	blockTimes,
	type Snapshot,
	userGroups,
	users,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { Instant, Period } from "../../time/clock.js";
import { type Authority, found, insist } from "../manage/authority.js";
import { type Directory, userLabel } from "../manage/directory.js";
import { checkUnchanged, snapshot } from "../manage/snapshots.js";
import { fetchPage, type ListQuery, mapPage, type PageChoice, type Paged, sortOrder } from "../paging.js";
import { type HeldTime, heldTimesOf, nextStart } from "./block-times.js";
import { planOf } from "./plan.js";
import { recurrenceInWords } from "./recurrence-words.js";

/** A block as a list shows it. One whose times are all over is "completed" or, if nobody decided on it, "expired". */
export interface ListedBlock extends Block {
	state: "requested" | "accepted" | "refused" | "cancelled" | "completed" | "expired";
	image: string;
	group: string;
	owner: string;
	/** The start of its first time that is not over. */
	next: Instant | null;
}

export interface ManagedBlock extends ListedBlock {
	times: HeldTime[];
	/** Whether it can still be changed or cancelled. */
	isLive: boolean;
	/** The plan that waits for a decision: the block's own, or a change to it. */
	pending: BlockPlan | null;
	/** What is asked for at present, in words. A decision or a change is refused if it was made from another. */
	snapshot: Snapshot;
}

export interface BlockQuery extends ListQuery {
	/** "waiting" is those that need a decision. Left out, it is all. */
	show?: "current" | "waiting" | "past" | undefined;
}

/** The blocks that one person may see: their own, those of the groups that they manage or, if they decide, all. */
export class BlockRecords {
	constructor(
		protected readonly by: Authority,
		protected readonly directory: Directory,
	) {}

	/** A search is in the names of blocks and their groups. */
	list({ q, page, sort, show }: BlockQuery = {}): Paged<ListedBlock> {
		const next = nextStart(this.by.core.clock.now());
		const wanted = show && this.#showing(show);
		const usual = show === "current" || show === "waiting" ? next : sql`-${blocks.id}`;
		const { column, descending } = sortOrder({ next: usual, name: anyCase(blocks.name) }, sort);
		const matches = holdsWords(sql`${blocks.name} || ' ' || coalesce(${userGroups.name}, '')`, q);
		return this.#fetch(and(wanted, matches, this.#withinRights()), (descending ? desc : asc)(column), page);
	}

	get(id: number): ManagedBlock {
		const { by } = this;
		const block = found(this.#fetch(eq(blocks.id, id), asc(blocks.id)).items[0]);
		insist(this.decides || block.ownerId === by.actor.id || by.managesGroup(block.groupId ?? 0));
		const isLive = block.state === "requested" || block.state === "accepted";
		const asked = block.status === "requested" ? planOf(block) : block.proposal;
		const pending = isLive ? asked : null;
		const times = heldTimesOf(by.core, block);
		return { ...block, times, isLive, pending, snapshot: this.inWords(pending ?? planOf(block)) };
	}

	/** One that can still be changed. With `seen`, it must not have changed since. */
	live(id: number, seen?: Snapshot): ManagedBlock {
		const block = this.get(id);
		if (!block.isLive) throw new CarrelError("gone", `This block is ${block.state}, and can no longer be changed.`);
		if (seen) checkUnchanged(seen, block.snapshot);
		return block;
	}

	/** How many need a decision. */
	waiting(): number {
		const query = this.by.db
			.select({ all: count() })
			.from(blocks)
			.leftJoin(userGroups, eq(userGroups.id, blocks.groupId));
		return query.where(and(this.#showing("waiting"), this.#withinRights())).get()?.all ?? 0;
	}

	/** The times of accepted blocks that meet a condition, in order. */
	acceptedTimes(condition: SQL | undefined): (Period & { id: number; name: string })[] {
		return this.by.db
			.select({ id: blockTimes.id, start: blockTimes.start, end: blockTimes.end, name: blocks.name })
			.from(blockTimes)
			.innerJoin(blocks, eq(blocks.id, blockTimes.blockId))
			.leftJoin(userGroups, eq(userGroups.id, blocks.groupId))
			.where(and(condition, eq(blocks.status, "accepted"), this.#withinRights()))
			.orderBy(blockTimes.start)
			.all();
	}

	/** Whether this person approves and refuses blocks. Their own need no approval. */
	get decides(): boolean {
		return this.by.permits("manageBlocks");
	}

	/** A plan as the audit and a comparison show it. */
	inWords(plan: BlockPlan): Snapshot {
		return snapshot({
			Name: plan.name,
			Image: this.by.rules.images.get(plan.imageId)?.prettyname,
			Group: this.directory.labelOfUserGroup(plan.groupId),
			Seats: plan.seats,
			When: recurrenceInWords(plan.recurrence),
			"Time zone": plan.timeZone,
			"Skipped dates": plan.skippedDates.join(", "),
			"If a time is missing": plan.recurrence.ifMissing,
			"If a time happens twice": plan.recurrence.ifTwice,
			"Minutes until release": plan.releaseMinutes,
			Note: plan.note,
		});
	}

	#showing(show: NonNullable<BlockQuery["show"]>): SQL | undefined {
		const next = nextStart(this.by.core.clock.now());
		const current = sql`(${inArray(blocks.status, ["requested", "accepted"])} and ${next} is not null)`;
		const waiting = and(current, or(eq(blocks.status, "requested"), sql`${blocks.proposal} is not null`));
		return { current, waiting, past: not(current) }[show];
	}

	#withinRights(): SQL | undefined {
		return this.decides ? undefined : or(eq(blocks.ownerId, this.by.actor.id), this.by.managedGroups);
	}

	#fetch(condition: SQL | undefined, order: SQL, page?: PageChoice): Paged<ListedBlock> {
		const { db, rules, core } = this.by;
		const query = db
			.select({
				...getTableColumns(blocks),
				group: userGroups.name,
				owner: userLabel,
				next: nextStart(core.clock.now()),
			})
			.from(blocks)
			.innerJoin(users, eq(users.id, blocks.ownerId))
			.leftJoin(userGroups, eq(userGroups.id, blocks.groupId))
			.where(condition)
			.orderBy(order, blocks.id);
		return mapPage(fetchPage(query, page), (row) => ({
			...row,
			state: stateOf(row),
			group: row.group ?? "",
			image: rules.images.get(row.imageId)?.prettyname ?? "",
		}));
	}
}

function stateOf({ status, next }: Pick<ListedBlock, "status" | "next">): ListedBlock["state"] {
	if (status === "rejected") return "refused";
	if (status === "deleted") return "cancelled";
	if (next !== null) return status;
	return status === "requested" ? "expired" : "completed";
}
