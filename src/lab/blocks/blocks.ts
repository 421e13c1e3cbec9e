import { eq } from "drizzle-orm";
import { type Block, type BlockPlan, blocks, blockTimes, type Snapshot } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { tell } from "../../notify/outbox.js";
import type { Period } from "../../time/clock.js";
import { counted, dateInWords } from "../../time/words.js";
import { wallTimeAt } from "../../time/zones.js";
import { catchUp } from "../catch-up.js";
import { found, insist } from "../manage/authority.js";
import { BlockRecords, type ManagedBlock } from "./block-records.js";
import { blockSubject, cancelBlock, skipTime, tellClass } from "./cancellation.js";
import { Classrooms } from "./classrooms.js";
import { holdSeats } from "./held-seats.js";
import { type LaidOutTime, type Layout, layOut } from "./layout.js";
import { asksNoMore, type BlockRequest, checkClass, checkTimes, skipping } from "./plan.js";
import { monthsSkipped } from "./recurrence.js";
import { rehearse } from "./rehearsal.js";

/** What a plan would come to if it were accepted now. */
export interface Preview {
	plan: BlockPlan;
	/** Those with an `obstacle` do not fit. */
	times: LaidOutTime[];
	/** As `2031-02`: the months that have no such day as a monthly block names. */
	monthsSkipped: string[];
	needsApproval: boolean;
}

/** How one of a block's times has fared. One that is over has no seats. */
export interface Allocation {
	block: Block;
	timeId: number;
	isOver: boolean;
	seats: number;
}

/** A single class that takes what seats there are. */
export type OneOff = Period & Pick<Block, "name" | "imageId" | "seats"> & { groupId: number; anyComputer?: boolean };

/** Seats that are held for classes: what teachers ask for, and what staff decide. */
export class Blocks extends BlockRecords {
	readonly classrooms = new Classrooms(this.by, this);

	/** Tries a new block, or a change to the block `id`, and keeps nothing of the try. */
	preview(request: BlockRequest, id?: number): Preview {
		return rehearse(this.by.db, () => {
			const block = id === undefined ? undefined : this.live(id);
			const plan = this.check(request, block);
			const { times } = layOut(this.by.core, block ?? this.#insert(plan), plan, "accepted");
			const needsApproval = this.#needsApproval(plan, block);
			return { plan, times, monthsSkipped: monthsSkipped(plan.recurrence), needsApproval };
		});
	}

	/** Refuses what is wrong with a request whatever is free, and fills in its defaults. */
	check(request: BlockRequest, block?: Block): BlockPlan {
		const { clock, settings } = this.by.core;
		insist(block !== undefined || this.decides || this.by.managesGroup());
		const { name, imageId, groupId, seats, timeZone, recurrence } = request;
		const { releaseMinutes = settings.blocks.release_minutes, skippedDates = [], note = "" } = request;
		const plan = { name, imageId, groupId, seats, timeZone, recurrence, releaseMinutes, skippedDates, note };
		checkClass(this.by, plan, block);
		checkTimes(plan, clock.now());
		return plan;
	}

	/** Asks for a block, all of whose times must fit. That of someone who decides is accepted at once. */
	request(request: BlockRequest): ManagedBlock {
		return this.#change(() => {
			const plan = this.check(request);
			const block = this.#insert(plan);
			this.#follow(block, plan, this.decides ? "accepted" : "requested");
			this.by.record(this.decides ? "added" : "requested", blockSubject(block), { after: this.inWords(plan) });
			return this.get(block.id);
		});
	}

	/** Changes what is still to come of a block. If a teacher asks for more, the block stays as it is until that is approved. */
	change(id: number, request: BlockRequest, seen?: Snapshot): ManagedBlock {
		return this.#change(() => {
			const block = this.live(id, seen);
			const plan = this.check(request, block);
			const states = { before: block.snapshot, after: this.inWords(plan) };
			if (block.status === "accepted" && this.#needsApproval(plan, block)) {
				this.#checkFit(block, plan);
				this.#set(id, { proposal: plan, reason: "" });
				this.by.record("asked to change", blockSubject(block), states);
			} else {
				this.#announce(block, this.#follow(block, plan, block.status));
				this.#set(id, { proposal: null });
				this.by.record("changed", blockSubject(block), states);
			}
			return this.get(id);
		});
	}

	/** Accepts a request or a change, and holds its seats. `skipping` leaves out dates that no longer fit. */
	approve(
		id: number,
		{ reason = "", skipping: dates = [], seen }: Decision & { skipping?: string[] } = {},
	): ManagedBlock {
		return this.#decide(id, { reason, seen, approved: true }, (block, pending) => {
			const plan = this.check(skipping(pending, dates), block);
			const layout = this.#follow(block, plan, "accepted");
			if (block.status === "accepted") this.#announce(block, layout);
			this.by.record("approved", blockSubject(block), { after: { Reason: reason, "Also skipped": dates.join(", ") } });
		});
	}

	/** Turns down a request, or a change to a block, which then stays as it was. */
	refuse(id: number, reason: string, seen?: Snapshot): ManagedBlock {
		return this.#decide(id, { reason, seen, approved: false }, (block) => {
			if (reason.trim() === "") {
				throw new CarrelError("invalid-input", "Say why you refuse it, so that they can try again", {
					field: "reason",
				});
			}
			if (block.status === "requested") this.#set(id, { status: "rejected" });
			this.by.record("refused", blockSubject(block), { after: { Reason: reason } });
		});
	}

	/** Leaves out one date that is still to come, and gives its seats back. */
	skip(id: number, date: string): void {
		this.#change(() => {
			const block = this.live(id);
			const now = this.by.core.clock.now();
			const times = block.times.filter((time) => time.date === date && !time.skipped && time.start > now);
			if (times.length === 0) throw new CarrelError("gone", "No class is still to come on that date.");
			for (const time of times) skipTime(this.by, time);
		});
	}

	/** Cancels all that is still to come, with members' reservations for it. Whoever is at work keeps their seat. */
	cancel(id: number): void {
		this.#change(() => {
			const block = this.live(id);
			cancelBlock(this.by, block, block.snapshot);
		});
	}

	/** Makes an accepted block of one time, which may come up short. Its seats are kept to its end. */
	allocate({ start, end, anyComputer = false, ...rest }: OneOff): Allocation {
		return this.#change(() => {
			const { db, core } = this.by;
			insist(this.decides);
			checkClass(this.by, rest);
			if (!(start < end)) throw new CarrelError("invalid-input", "The end must be after the start", { field: "end" });
			if (end <= core.clock.now()) throw new CarrelError("in-the-past");
			const timeZone = core.settings.site.time_zone;
			const [from, to] = [wallTimeAt(start, timeZone), wallTimeAt(end, timeZone)];
			const recurrence = { repeats: "list" as const, dates: [{ date: from.date, from: from.time, to: to.time }] };
			const plan = { ...rest, timeZone, recurrence, releaseMinutes: null, skippedDates: [], note: "" };
			const block = this.#insert(plan, { status: "accepted", anyComputer });
			const time = db.insert(blockTimes).values({ blockId: block.id, start, end }).returning().get();
			this.by.record("added", blockSubject(block), { after: this.inWords(plan) });
			return { block, timeId: time.id, isOver: false, seats: holdSeats(core, block, time) };
		});
	}

	/** Holds as many more seats as are free for a time that has too few. Only those who decide may use `anyComputer`. */
	topUp(timeId: number, { anyComputer = false } = {}): Allocation {
		return this.#change(() => {
			const { db, core } = this.by;
			const block = this.get(found(db.select().from(blockTimes).where(eq(blockTimes.id, timeId)).get()).blockId);
			const time = found(block.times.find(({ id }) => id === timeId));
			insist(this.decides || !anyComputer);
			if (time.end <= core.clock.now()) return { block, timeId, isOver: true, seats: 0 };
			if (block.state !== "accepted" || time.skipped) throw new CarrelError("gone", "No seats are held for that time.");
			const seats = holdSeats(core, { ...block, anyComputer: block.anyComputer || anyComputer }, time);
			const inWords = (count: number): Snapshot => ({ [`Seats on ${time.date}`]: String(count) });
			this.by.record("topped up", blockSubject(block), { before: inWords(time.seats), after: inWords(seats) });
			return { block, timeId, isOver: false, seats };
		});
	}

	#needsApproval(plan: BlockPlan, block?: ManagedBlock): boolean {
		if (block?.status === "requested") return true;
		return !this.decides && !(block && asksNoMore(plan, block, this.by.core.clock.now()));
	}

	/** Lays a plan out, unless one of its times does not fit. */
	#follow(block: Block, plan: BlockPlan, status: Block["status"]): Layout {
		if (status === "accepted") return fitting(layOut(this.by.core, block, plan, status), plan);
		this.#checkFit(block, plan);
		return layOut(this.by.core, block, plan, status);
	}

	#checkFit(block: Block, plan: BlockPlan): void {
		rehearse(this.by.db, () => fitting(layOut(this.by.core, block, plan, "accepted"), plan));
	}

	#announce(block: Block, { moved, dropped }: Layout): void {
		if (block.status !== "accepted") return;
		const [only, ...others] = dropped.map(({ start, end }) => ({ start, end }));
		if (moved || others.length > 0) tellClass(this.by, block, { kind: "block moved", blockId: block.id });
		else if (only) tellClass(this.by, block, { kind: "block cancelled", blockId: block.id, only });
	}

	#decide(
		id: number,
		{ reason = "", seen, approved }: Decision & { approved: boolean },
		work: (block: ManagedBlock, plan: BlockPlan) => void,
	): ManagedBlock {
		return this.#change(() => {
			insist(this.decides);
			const block = this.live(id, seen);
			if (!block.pending) throw new CarrelError("edit-conflict", "It has been decided already.");
			work(block, block.pending);
			this.#set(id, { reason, proposal: null });
			tell(this.by.core, [block.ownerId], { kind: "block decided", blockId: id, approved, reason });
			return this.get(id);
		});
	}

	#insert(plan: BlockPlan, more: Partial<Block> = {}): Block {
		const { db, ownerId } = this.by;
		insist(ownerId !== null, "A block needs a user as its owner.");
		return db
			.insert(blocks)
			.values({ ...plan, ownerId, status: "requested", ...more })
			.returning()
			.get();
	}

	#set(id: number, values: Partial<Block>): void {
		this.by.db.update(blocks).set(values).where(eq(blocks.id, id)).run();
	}

	#change<Result>(work: () => Result): Result {
		return this.by.change(() => {
			catchUp(this.by.core);
			return work();
		});
	}
}

interface Decision {
	reason?: string;
	/** The request as whoever decides saw it. */
	seen?: Snapshot | undefined;
}

function fitting(layout: Layout, plan: BlockPlan): Layout {
	const misfits = layout.times.filter(({ obstacle }) => obstacle);
	if (misfits.length === 0) return layout;
	const named = misfits.slice(0, 3).map(({ date, seats }) => `${seats} on ${dateInWords(date)}`);
	const rest = misfits.length > 3 ? `, and too few at ${counted(misfits.length - 3, "other time")}` : "";
	throw new CarrelError(
		"does-not-fit",
		`It needs ${counted(plan.seats, "seat")}, and would get ${named.join(", ")}${rest}.`,
	);
}
