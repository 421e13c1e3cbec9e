import { and, eq, type SQL, sql } from "drizzle-orm";
import { among } from "../../db/conditions.js";
import type { Db } from "../../db/connection.js";
import { type Counts, type Part, tallies, tallyDays } from "../../db/schema/index.js";
import { type Day, type DayRange, eachDay } from "./days.js";
import { eachFigure, type Figure, type Figures, type Subject } from "./figures.js";
import { runsOver } from "./spans.js";

/** One subject's day on which something happened. */
export interface TalliedDay extends Figures {
	day: Day;
	peaks: Counts;
	waits: Counts;
	reasons: Counts;
}

const totals = eachFigure((figure) =>
	figure === "peak" ? sql<number>`max(${tallies.peak})` : sql<number>`sum(${tallies[figure]})`,
);

/** The rows that make up a range of days. */
function over(scope: Part, range: DayRange): SQL | undefined {
	const runs = JSON.stringify(runsOver(range));
	const wanted = sql`select value ->> 'span', value ->> 'day' from json_each(${runs})`;
	return and(eq(tallies.scope, scope), sql`(${tallies.span}, ${tallies.day}) in (${wanted})`);
}

/** A subject's days, within a range or ever. */
export function talliedDays(db: Db, { scope, subjectId }: Subject, range?: DayRange): TalliedDay[] {
	const { day, peaks, waits, reasons } = tallyDays;
	const sameDay = and(eq(tallies.scope, scope), eq(tallies.span, 1), eq(tallies.day, day));
	return db
		.select({ day, peaks, waits, reasons, ...eachFigure((figure) => tallies[figure]) })
		.from(tallyDays)
		.innerJoin(tallies, and(sameDay, eq(tallies.subjectId, subjectId)))
		.where(and(eq(tallyDays.scope, scope), eq(tallyDays.subjectId, subjectId), range && among(day, eachDay(range))))
		.orderBy(day)
		.all();
}

/** The ids of the images, groups or affiliations that have any figure in a range, from the least of one figure to the most. */
export function ranked(db: Db, scope: Part, range: DayRange, by: Figure | "meanWait"): number[] {
	const measure = by === "meanWait" ? sql`1.0 * ${totals.waitedMs} / ${totals.readied}` : totals[by];
	return db
		.select({ id: tallies.subjectId })
		.from(tallies)
		.where(over(scope, range))
		.groupBy(tallies.subjectId)
		.orderBy(measure, tallies.subjectId)
		.all()
		.map(({ id }) => id);
}

/** The figures of some images, groups or affiliations over a range. */
export function figuresOf(db: Db, scope: Part, range: DayRange, ids: number[]): (Figures & { id: number })[] {
	return db
		.select({ id: tallies.subjectId, ...totals })
		.from(tallies)
		.where(and(over(scope, range), among(tallies.subjectId, ids)))
		.groupBy(tallies.subjectId)
		.all();
}
