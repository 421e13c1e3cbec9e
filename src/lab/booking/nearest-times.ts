import { type Instant, MINUTE, type Period, periodOf } from "../../time/clock.js";
import type { Machine } from "../rulebook.js";
import { type Calendar, gapOf } from "./calendar.js";
import { lengthsUpTo } from "./limits.js";
import type { Timing } from "./refusal.js";

const MOST_OFFERED = 3;
/** Two offers closer than this would be the same choice to a person. */
const APART = 30 * MINUTE;
/** The second and third choices may lie a little way from an obstacle. */
const STEPS = [0, APART, 2 * APART];

export interface TimeSearch {
	calendar: Calendar;
	computers: Machine[];
	/** Holds on other computers that also stand in the way: the user's own, or those under the image's cap. */
	alsoAround: Period[];
	fits(period: Period): boolean;
}

/** The starts nearest to `wanted` at which `minutes` fit, and the longest shorter time that fits at `wanted` itself. */
export function nearestTimes(search: TimeSearch, wanted: Instant, minutes: number): Timing[] {
	const { calendar, fits } = search;
	const starts: Instant[] = [];
	const byDistance = [...edges(search, wanted, minutes * MINUTE)]
		.filter((start) => start >= calendar.window.start && start + minutes * MINUTE <= calendar.window.end)
		.sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
	for (const start of byDistance) {
		if (starts.every((other) => Math.abs(other - start) >= APART) && fits(periodOf(start, minutes))) starts.push(start);
		// If what was asked fits once it is cut to the limit, nothing is nearer.
		if (starts.length === MOST_OFFERED || starts[0] === wanted) break;
	}

	const offers = starts.map((start) => ({ start, minutes }));
	const shorter = lengthsUpTo(minutes).findLast((length) => fits(periodOf(wanted, length)));
	if (shorter && shorter < minutes) offers.push({ start: wanted, minutes: shorter });
	return offers
		.sort((a, b) => a.start - b.start)
		.map((offer) => (offer.start <= calendar.now ? { ...offer, start: "now" } : offer));
}

/** The nearest start that fits always lies against something: just after it ends, or just before it begins. */
function edges({ calendar, computers, alsoAround }: TimeSearch, wanted: Instant, length: number): Set<Instant> {
	const starts = new Set([wanted, calendar.window.start]);
	const notBefore = (instant: Instant): void => {
		for (const step of STEPS) starts.add(Math.ceil(instant / MINUTE) * MINUTE + step);
	};
	const endingBy = (instant: Instant): void => {
		for (const step of STEPS) starts.add(Math.floor((instant - length) / MINUTE) * MINUTE - step);
	};
	const around = ({ start, end }: Period, gap: number): void => {
		notBefore(end + gap);
		endingBy(start - gap);
	};

	for (const computer of computers) {
		notBefore(calendar.clearFrom(computer));
		for (const hold of calendar.obstacles(computer, calendar.window)) around(hold, gapOf(computer));
	}
	for (const open of [...new Set(computers.map((computer) => calendar.openingHours(computer)))].flat()) {
		notBefore(open.start);
		endingBy(open.end);
	}
	for (const period of alsoAround) around(period, 0);
	return starts;
}
