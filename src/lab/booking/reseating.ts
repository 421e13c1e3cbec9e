import { and, eq, sql } from "drizzle-orm";
import { remembered } from "../../collections.js";
import { blockSeats, type Hold, type Reservation, reservations } from "../../db/schema/index.js";
import { type Instant, NO_END, type Period } from "../../time/clock.js";
import { blockOfTime, computersOfBlock } from "../blocks/block-computers.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import { type Machine, type Rulebook, rulebookOf } from "../rulebook.js";
import { Calendar, gapOf } from "./calendar.js";
import { ableComputers, Eligibility } from "./eligibility.js";
import { searchSeating } from "./seating-search.js";

/** One machine that is wanted, and the computers that would do for it. */
export interface Need extends Period {
	computers: Machine[];
}

/** A hold, and the computer that it goes to. */
export interface Move {
	hold: Hold;
	computerId: number;
}

/** A computer for each need, and the moves that clear them. */
export interface Room {
	computers: Machine[];
	moves: Move[];
}

type Holder = Pick<Hold, "userId" | "imageId" | "blockTimeId">;

/** The computers that a reservation, or a seat that is held for a class, may be on. */
export function computersOpenTo(core: LabCore, { userId, imageId, blockTimeId }: Holder): Machine[] {
	const image = rulebookOf(core.db).images.get(imageId);
	const own = image && userId !== null ? new Eligibility(new Rights(core.db, { id: userId })).computersFor(image) : [];
	const block = blockTimeId === null ? undefined : blockOfTime(core.db, blockTimeId);
	return block ? [...new Set([...own, ...computersOfBlock(core, block)])] : own;
}

/** Moves a reservation to another free computer that its user may have, and says whether there was one. */
export function moveElsewhere(core: LabCore, reservation: Reservation, avoiding: number[] = []): boolean {
	const candidates = computersOpenTo(core, reservation).filter(
		({ id }) => id !== reservation.computerId && !avoiding.includes(id),
	);
	const calendar = new Calendar(core, rulebookOf(core.db), reservation);
	const computer = calendar.bestFree(candidates, reservation, reservation.revisionId);
	if (computer) relocate(core, [], [{ id: reservation.id, computerId: computer.id }]);
	return computer !== undefined;
}

/** Looks for moves of holds that have not started, after which each need has a computer. It changes nothing. */
export function findRoom(core: LabCore, needs: Need[], ignores?: (hold: Hold) => boolean): Room | undefined {
	if (needs.some(({ computers }) => computers.length === 0)) return undefined;
	const rules = rulebookOf(core.db);
	const calendar = new Calendar(core, rules, { start: core.clock.now(), end: NO_END }, ignores);
	if (needs.some((need) => isHopeless(calendar, rules, need))) return undefined;

	const options = new Map<Hold, Machine[]>();
	const usableBy = (hold: Hold): Machine[] => calendar.usable(computersOpenTo(core, hold), hold);
	const seating = searchSeating<Need | Hold, Machine>(
		{
			gapOf,
			claimsOn: (computer) => calendar.holdsOn(computer),
			isMovable: (claim) => claim.start > calendar.now,
			optionsFor: (claim) =>
				"computers" in claim ? claim.computers : remembered(options, claim, () => usableBy(claim)),
		},
		needs,
	);
	if (!seating) return undefined;
	return {
		computers: needs.map((need) => seating.get(need) as Machine),
		moves: [...seating].flatMap(([hold, { id }]) => ("computers" in hold ? [] : { hold, computerId: id })),
	};
}

/**
 * Whether there is a moment at which every computer that could be of any help is taken. That is the usual state of
 * a full lab, and a search would need a long time to find it out.
 */
function isHopeless(calendar: Calendar, rules: Rulebook, need: Need): boolean {
	const isCrowded = (moment: Instant): boolean => {
		const reached = new Set(need.computers);
		const images = new Set<number>();
		for (const computer of reached) {
			const hold = calendar.holdsOn(computer).find(({ start, end }) => start <= moment && moment < end);
			if (!hold) return false;
			const image = rules.images.get(hold.imageId);
			if (!image || hold.start <= calendar.now || images.has(image.id)) continue;
			images.add(image.id);
			calendar.read(ableComputers(rules, image));
			for (const other of ableComputers(rules, image)) reached.add(other);
		}
		return true;
	};
	calendar.read(need.computers);
	const starts = need.computers.flatMap((computer) => calendar.obstacles(computer, need).map(({ start }) => start));
	const moments = new Set([need.start, ...starts].map((start) => Math.max(start, need.start, calendar.now)));
	return [...moments].some((moment) => moment < need.end && isCrowded(moment));
}

/** Makes moves, together with changes to the reservations that they clear the way for. */
export function relocate(
	{ db }: LabCore,
	moves: Move[],
	changes: (Partial<Reservation> & { id: number })[] = [],
): void {
	const moved = moves.flatMap(({ hold, computerId }) =>
		hold.reservationId === null ? [] : { id: hold.reservationId, computerId },
	);
	const held = moves.filter(({ hold }) => hold.reservationId === null);
	const all = [...moved, ...changes];

	for (const { hold } of held) {
		const seat = and(eq(blockSeats.blockTimeId, hold.blockTimeId ?? 0), eq(blockSeats.computerId, hold.computerId));
		db.delete(blockSeats).where(seat).run();
	}
	// Two that change places would overlap half-way, which the triggers forbid. So each first steps onto a
	// computer that does not exist. The commit checks that none has stayed there.
	if (all.length > 1) {
		db.$client.pragma("defer_foreign_keys = ON");
		for (const { id } of all)
			db.update(reservations).set({ computerId: sql`-id` }).where(eq(reservations.id, id)).run();
	}
	for (const { id, ...values } of all) db.update(reservations).set(values).where(eq(reservations.id, id)).run();
	for (const { hold, computerId } of held) {
		db.insert(blockSeats)
			.values({ blockTimeId: hold.blockTimeId ?? 0, computerId })
			.run();
	}
}
