import { z } from "zod";
import type { WeeklyRange } from "../../db/schema/index.js";
import { MINUTES_IN_DAY } from "../../lab/booking/opening-hours.js";
import { DAYS, tidyRanges } from "../../lab/booking/weekly-hours.js";
import type { ScheduleDetails } from "../../lab/manage/schedules.js";
import { filledLine, line, timeZone } from "../../web/fields.js";
import { dateList, rangeOf } from "../../web/time-fields.js";

function hoursField(day: string): z.ZodType<WeeklyRange[]> {
	return line(day, 300).transform((text, context) => {
		if (/^(closed)?$/i.test(text)) return [];
		if (/^(all day|open)$/i.test(text)) return [[0, MINUTES_IN_DAY]];
		const parts = text.split(/[,;]/).filter((part) => part.trim());
		const bad = parts.find((part) => !rangeOf(part));
		if (bad) context.addIssue(`${day}: write “${bad.trim()}” on the 24-hour clock, like 09:00-17:00`);
		return parts.map((part) => rangeOf(part) as WeeklyRange);
	});
}

const week = Object.fromEntries(DAYS.map(({ name }) => [name, hoursField(name)])) as Record<
	(typeof DAYS)[number]["name"],
	z.ZodType<WeeklyRange[]>
>;

export const scheduleInput = z
	.strictObject({
		name: filledLine("The name"),
		timeZone,
		...week,
		closedDates: dateList("The closed dates"),
		owner: line("The owner", 200),
	})
	.transform(({ name, timeZone, closedDates, owner, ...days }): ScheduleDetails => {
		const ranges = DAYS.flatMap(({ name, index }) =>
			days[name].map(
				([opens, closes]): WeeklyRange => [opens + index * MINUTES_IN_DAY, closes + index * MINUTES_IN_DAY],
			),
		);
		return { name, timeZone, closedDates, owner, ranges: tidyRanges(ranges) };
	});
