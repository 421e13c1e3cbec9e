import { overlaps, type Period } from "../../time/clock.js";

/** How many pairs of a claim and a computer one search may look at. It runs under the write lock. */
export const MOST_STEPS = 100_000;
/** How many claims one search may place. */
export const MOST_MOVES = 200;

/** Who sits where, and where else they could. */
export interface Floor<Claim extends Period, Computer> {
	claimsOn(computer: Computer): Claim[];
	/** The computers that would do for a claim, if no other were in the way. */
	optionsFor(claim: Claim): Computer[];
	isMovable(claim: Claim): boolean;
	gapOf(computer: Computer): number;
}

/**
 * Finds computers for new claims, and for each claim that has to give way, directly or down a chain.
 *
 * A claim takes a computer and keeps it for the rest of that line of search. Those that it displaces then look for
 * theirs in turn. Every seating that works is reached by some such line, so only the two limits can hide one.
 */
export function searchSeating<Claim extends Period, Computer>(
	floor: Floor<Claim, Computer>,
	wanted: Claim[],
): Map<Claim, Computer> | undefined {
	const placed = new Map<Claim, Computer>();
	const arrived = new Map<Computer, Claim[]>();
	const displaced = new Set<Claim>();
	let steps = 0;

	/** A claim's possible computers, each with those whom it would displace there: the fewest first. */
	const choicesFor = (claim: Claim): { computer: Computer; inTheWay: Claim[] }[] => {
		const choices = [];
		for (const computer of floor.optionsFor(claim)) {
			steps++;
			const clashes = (other: Claim): boolean => overlaps(other, claim, floor.gapOf(computer));
			if (arrived.get(computer)?.some(clashes)) continue;
			const inTheWay = floor.claimsOn(computer).filter((other) => clashes(other) && !displaced.has(other));
			if (inTheWay.every(floor.isMovable)) choices.push({ computer, inTheWay });
		}
		return choices.sort((a, b) => lengthOf(a.inTheWay) - lengthOf(b.inTheWay));
	};

	const seat = ([claim, ...waiting]: Claim[], room: number): boolean => {
		if (!claim) return true;
		for (const { computer, inTheWay } of choicesFor(claim)) {
			if (steps > MOST_STEPS) return false;
			if (inTheWay.length > room) continue;
			const before = arrived.get(computer) ?? [];
			arrived.set(computer, [...before, claim]);
			for (const other of inTheWay) displaced.add(other);
			if (seat([...waiting, ...inTheWay], room - inTheWay.length)) {
				placed.set(claim, computer);
				return true;
			}
			for (const other of inTheWay) displaced.delete(other);
			arrived.set(computer, before);
		}
		return false;
	};

	return seat(wanted, MOST_MOVES) ? placed : undefined;
}

/** Short claims are the easiest to seat elsewhere. */
function lengthOf(claims: Period[]): number {
	return claims.reduce((sum, { start, end }) => sum + end - start, 0);
}
