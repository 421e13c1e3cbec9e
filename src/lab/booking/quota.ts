import { and, eq, gt, isNull, lt, sql } from "drizzle-orm";
import { type Db, prepared } from "../../db/connection.js";
import { blockTimes, reservations } from "../../db/schema/index.js";
import { type Instant, MINUTE, type Period } from "../../time/clock.js";
import { calendarWeekAt } from "./calendar-week.js";

const usedEnd = sql<number>`coalesce(${reservations.endedAt}, ${reservations.end})`;

const counting = prepared((db) =>
	db
		.select({
			id: reservations.id,
			start: reservations.start,
			end: usedEnd,
			lesson: { start: blockTimes.start, end: blockTimes.end },
		})
		.from(reservations)
		.leftJoin(blockTimes, eq(blockTimes.id, reservations.blockTimeId))
		.where(
			and(
				eq(reservations.userId, sql.placeholder("userId")),
				eq(reservations.purpose, "use"),
				isNull(reservations.leadId),
				sql`${reservations.ending} is not 'failed'`,
				lt(reservations.start, sql.placeholder("end")),
				gt(usedEnd, sql.placeholder("start")),
			),
		),
);

/** A stretch of use. What lies within its lesson is free. */
type Use = Period & { lesson?: Period | null | undefined };

function shared(...periods: Period[]): number {
	return Math.max(0, Math.min(...periods.map(({ end }) => end)) - Math.max(...periods.map(({ start }) => start)));
}

const countedIn = (week: Period, use: Use): number =>
	shared(week, use) - (use.lesson ? shared(week, use, use.lesson) : 0);

/** One user's hours for each week: what they have booked counts in full, and what has ended as far as it ran. */
export class Quota {
	readonly #spent = new Map<Instant, number>();

	/** The reservation `ignoring` is the one being changed. */
	constructor(
		private readonly db: Db,
		private readonly userId: number,
		readonly weeklyMinutes: number,
		private readonly zone: string,
		private readonly ignoring?: number,
	) {}

	/** The minutes that are left in the week of an instant. */
	minutesLeft(at: Instant): number {
		return Math.max(0, Math.floor(this.#leftIn(calendarWeekAt(at, this.zone)) / MINUTE));
	}

	/** The first week that has no room for its share of a use. */
	exceededBy(use: Use): Period | undefined {
		if (this.weeklyMinutes === Infinity) return undefined;
		for (let at = use.start; at < use.end; ) {
			const week = calendarWeekAt(at, this.zone);
			if (countedIn(week, use) > Math.max(0, this.#leftIn(week))) return week;
			at = week.end;
		}
		return undefined;
	}

	#leftIn(week: Period): number {
		const uses = (): Use[] =>
			counting(this.db)
				.all({ userId: this.userId, ...week })
				.filter(({ id }) => id !== this.ignoring);
		const spent = this.#spent.get(week.start) ?? uses().reduce((sum, use) => sum + countedIn(week, use), 0);
		this.#spent.set(week.start, spent);
		return this.weeklyMinutes * MINUTE - spent;
	}
}
