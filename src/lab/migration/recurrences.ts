import { groupBy } from "../../collections.js";
import type { ClockRange, Recurrence } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import type { Migration } from "./migration.js";

const isDate = (text: string): boolean =>
	/^2\d{3}-\d\d-\d\d$/.test(text) && new Date(Date.parse(text) || 0).toISOString().startsWith(text);

const isClock = (text: string): boolean => /^([01]\d|2[0-3]):[0-5]\d$/.test(text);

/** VCL counts weekdays from Sunday, 0 here, and Carrel from Monday, 1. */
const weekdayOf = (fromSunday: number): number => fromSunday || 7;

function rangeOf(time: Row<"blockWebTime">): ClockRange {
	const clock = (hour: number, minute: number, meridian: string): string =>
		[(hour % 12) + (meridian === "pm" ? 12 : 0), minute].map((part) => String(part).padStart(2, "0")).join(":");
	return {
		from: clock(time.starthour, time.startminute, time.startmeridian),
		to: clock(time.endhour, time.endminute, time.endmeridian),
	};
}

/**
 * Gives a reader of the pattern that a block was asked for with. What VCL's form recorded is wrong for blocks that
 * its API made, which are lists, so a list is taken from the block's times wherever it has any.
 */
export function recurrenceReader({
	dump,
}: Migration): (block: Row<"blockRequest">, times: Row<"blockTimes">[]) => Recurrence {
	const allDates = groupBy(dump.rows("blockWebDate"), (row) => row.blockRequestid);
	const allRanges = groupBy(dump.rows("blockWebTime"), (row) => row.blockRequestid);
	return ({ id, repeating }, times) => {
		const dates = (allDates.get(id) ?? []).filter(({ start }) => isDate(start));
		const ranges = (allRanges.get(id) ?? []).filter((range) => Object.values(rangeOf(range)).every(isClock));
		const [rule] = dates;
		if (rule && isDate(rule.end) && rule.start <= rule.end && ranges.length > 0) {
			const { days, weeknum: week } = rule;
			const span = { first: rule.start, last: rule.end, times: ranges.map(rangeOf) };
			const weekdays = [1, 2, 3, 4, 5, 6, 0].filter((day) => days & (1 << day)).map(weekdayOf);
			if (repeating === "weekly" && weekdays.length > 0) return { repeats: "weekly", weekdays, ...span };
			if (repeating === "monthly" && days >= 1 && days <= 7 && week >= 1 && week <= 5) {
				return { repeats: "monthly", weekday: weekdayOf(days - 1), week, ...span };
			}
		}
		const asHeld = times.map(({ start, end }) => ({
			date: start.slice(0, 10),
			from: start.slice(11, 16),
			to: end.slice(11, 16),
		}));
		const asAsked = dates.flatMap(({ start, days }) =>
			ranges.filter(({ order }) => order === days).map((range) => ({ date: start, ...rangeOf(range) })),
		);
		return { repeats: "list", dates: times.length > 0 ? asHeld.filter(({ date }) => isDate(date)) : asAsked };
	};
}
