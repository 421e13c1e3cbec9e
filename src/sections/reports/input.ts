import { z } from "zod";
import { PARTS } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Day, type DayRange, dayOf } from "../../lab/reports/days.js";
import { listQuery, wholeNumber } from "../../web/fields.js";

/** The last so many days, or those between two dates. The dates are checked later, so that a bad one stays in its field. */
const period = {
	days: wholeNumber().pipe(z.number().min(1).max(3660)).optional().catch(undefined),
	from: z.string().max(40).optional(),
	to: z.string().max(40).optional(),
};

export type PeriodQuery = z.output<z.ZodObject<typeof period>>;

export const USUAL_DAYS = 30;

/** The days that a query asks for. */
export function rangeOf({ days = USUAL_DAYS, from, to }: PeriodQuery, today: Day): DayRange {
	const last = to ? checkedDay(to, "to") : today;
	return { first: from ? checkedDay(from, "from") : last - days + 1, last };
}

function checkedDay(date: string, field: string): Day {
	if (z.iso.date().safeParse(date).success && date >= "1970") return dayOf(date);
	throw new CarrelError("invalid-input", "Enter a real date from 1970 on, such as 2031-03-09", { field });
}

export const dashboardQuery = z.object({ refresh: z.literal("off").optional().catch(undefined) });

/** Without `by` and `id`, it is about the whole site. */
export const statisticsQuery = z.object({ ...period, by: z.enum(PARTS).optional(), id: wholeNumber().optional() });

export const exportQuery = statisticsQuery.extend({ table: z.enum(["series", "week", "ready", "refusals"]) });

export const breakdownQuery = listQuery.extend({
	...period,
	by: z.enum(PARTS).default("image"),
	sort: z.string().max(30).default("-hours"),
});
