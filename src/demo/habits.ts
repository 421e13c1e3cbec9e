import type { Ending } from "../db/schema/index.js";
import { eachDay, weekdayOf, ZoneDays } from "../lab/reports/days.js";
import { HOUR, type Instant, MINUTE, type Period, SECOND } from "../time/clock.js";
import type { Chance } from "./chance.js";

const BY_WEEKDAY = [10, 11, 12, 11, 8, 3, 4];
const BY_HOUR = [2, 1, 0, 0, 0, 0, 0, 1, 5, 11, 15, 14, 9, 13, 18, 17, 13, 9, 6, 8, 9, 7, 5, 3];
/** A term with its deadlines, and the break before it. The last is the present week. */
const BY_WEEK = [4, 2, 1, 1, 2, 5, 7, 8, 8, 9, 11, 13, 9, 8, 9, 10, 11, 13, 15, 12];

/** A made-up reservation that is over. */
export interface Visit extends Period {
	readyAt: Instant | null;
	endedAt: Instant;
	ending: Ending;
}

/** Made-up visits as students pay them, over the `days` before today, in order. */
export function sampleVisits(
	chance: Chance,
	wanted: { count: number; days: number; now: Instant; zone: string },
): Visit[] {
	const calendar = new ZoneDays(wanted.zone);
	const today = calendar.at(wanted.now);
	const days = eachDay({ first: today - wanted.days, last: today - 1 });
	const weights = days.map((day) => {
		const weeksAgo = Math.floor((today - day) / 7) % BY_WEEK.length;
		return (BY_WEEKDAY[weekdayOf(day)] ?? 0) * (BY_WEEK.at(-1 - weeksAgo) ?? 0);
	});
	const anyStart = (): Instant =>
		calendar.startOf(today - wanted.days + chance.weighted(weights)) +
		chance.weighted(BY_HOUR) * HOUR +
		chance.below(HOUR);
	return Array.from({ length: wanted.count }, anyStart)
		.sort((a, b) => a - b)
		.map((start) => visitAt(chance, start, wanted.now));
}

function visitAt(chance: Chance, start: Instant, now: Instant): Visit {
	const end = start + chance.pick([60, 60, 60, 90, 120, 120, 240]) * MINUTE;
	const slowest = [1.5, 8, 40, 200][chance.weighted([70, 22, 7, 1])] ?? 0;
	const readyAt = start + 200 + chance.below(slowest * SECOND);
	const endings: [Ending, Instant][] = [
		["finished", end],
		["released", start + 10 * MINUTE + chance.below(end - start - 10 * MINUTE)],
		["unclaimed", readyAt + 15 * MINUTE],
		["failed", start + MINUTE],
	];
	const [ending, endedAt] = endings[chance.weighted([95, 90, 14, 1])] as [Ending, Instant];
	return { start, end, readyAt: ending === "failed" ? null : readyAt, endedAt: Math.min(endedAt, now), ending };
}
