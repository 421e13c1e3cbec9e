import type { Counts, Step } from "../../db/schema/index.js";
import { QUARTER } from "./days.js";

/** Steps in order, with one for each time. A seat that is taken just as another is left thus changes nothing. */
export function mergedSteps(steps: Step[]): Step[] {
	const changes = new Map<number, number>();
	for (const [at, change] of steps) changes.set(at, (changes.get(at) ?? 0) + change);
	return [...changes].filter(([, change]) => change !== 0).sort(([a], [b]) => a - b);
}

/** The most seats in use at once in each hour. Steps count from the day's start, and `hours` names each quarter's hour. */
export function hourlyPeaks(steps: Step[], hours: number[]): Counts {
	const peaks: Counts = {};
	let inUse = 0;
	for (const [index, [at, change]] of steps.entries()) {
		inUse += change;
		if (inUse === 0) continue;
		const until = steps[index + 1]?.[0] ?? at;
		for (const hour of hours.slice(Math.floor(at / QUARTER), Math.ceil(until / QUARTER))) {
			peaks[hour] = Math.max(peaks[hour] ?? 0, inUse);
		}
	}
	return peaks;
}
