import { z } from "zod";
import type { BlockPlan, ClockRange, Recurrence } from "../../db/schema/index.js";
import { rangeInWords } from "../../lab/blocks/recurrence-words.js";
import { MINUTES_IN_DAY } from "../../lab/booking/opening-hours.js";
import { clockReading } from "../../time/slots.js";
import {
	filledLine,
	line,
	lines,
	optionalNumber,
	pickedName,
	ticked,
	timeZone,
	wholeNumber,
} from "../../web/fields.js";
import { dateList, rangeOf } from "../../web/time-fields.js";

/** A plan as the form holds it: with its image and its group by name. */
export type TypedPlan = Omit<BlockPlan, "imageId" | "groupId"> & { image: string; group: string };

function date(label: string): z.ZodType<string> {
	const message = `${label} must be a real date, such as 2031-03-09`;
	return z.string(message).trim().pipe(z.iso.date(message));
}

function upTo(most: number, message: string): z.ZodType<number, string> {
	return wholeNumber(message).pipe(z.number().min(1, message).max(most, message));
}

function rangesIn(text: string, context: z.RefinementCtx): ClockRange[] {
	const parts = text.split(/[,;]/).filter((part) => part.trim());
	if (parts.length === 0) context.addIssue("Give the time of the class, such as 09:00-11:00");
	return parts.flatMap((part) => {
		const [from, to] = rangeOf(part)?.map((minute) => clockReading(minute % MINUTES_IN_DAY)) ?? [];
		if (from && to) return { from, to };
		context.addIssue(`Write “${part.trim()}” on the 24-hour clock, like 09:00-11:00`);
		return [];
	});
}

const times = line("The time", 300).transform(rangesIn);

const dates = lines("The dates", 15_000).transform((text, context) => {
	const entries = text.split("\n").filter((entry) => entry.trim());
	if (entries.length === 0) context.addIssue("List at least one date, such as 2031-03-09 09:00-11:00");
	return entries.flatMap((entry) => {
		const [, day = "", ranges = ""] = /^([\d-]+)[\s,]+(.+)$/.exec(entry.trim()) ?? [];
		if (z.iso.date().safeParse(day).success) return rangesIn(ranges, context).map((range) => ({ date: day, ...range }));
		context.addIssue(`Write “${entry.trim()}” like 2031-03-09 09:00-11:00`);
		return [];
	});
});

// The form sends the fields of every pattern. Those of the patterns that were not chosen are not looked at.
const unread = z.unknown().optional();

const common = z.strictObject({
	name: filledLine("The name"),
	image: pickedName("The image"),
	group: pickedName("The group"),
	seats: wholeNumber("The number of seats must be a whole number"),
	...{ date: unread, first: unread, last: unread, weekdays: unread, day: unread, week: unread, weekday: unread },
	...{ times: unread, dates: unread },
	skippedDates: dateList("The dates to skip"),
	timeZone,
	ifMissing: z.enum(["later", "skip"]).optional(),
	ifTwice: z.enum(["first", "second"]).optional(),
	releaseMinutes: optionalNumber("The minutes until seats are released", 1, MINUTES_IN_DAY),
	note: lines("The note", 1000),
});

const repeating = common.extend({ first: date("The first date"), last: date("The last date"), times });
const weekday = upTo(7, "Choose a day of the week");

const fields = z.discriminatedUnion(
	"repeats",
	[
		common.extend({ repeats: z.literal("once"), date: date("The date"), times }),
		common.extend({ repeats: z.literal("list"), dates }),
		repeating.extend({
			repeats: z.literal("weekly"),
			weekdays: ticked(weekday).refine((days) => days.length > 0, "Tick at least one day of the week"),
		}),
		repeating.extend({ repeats: z.literal("monthly-day"), day: upTo(31, "The day of the month must be from 1 to 31") }),
		repeating.extend({ repeats: z.literal("monthly-weekday"), week: upTo(5, "Choose a week of the month"), weekday }),
	],
	"Choose how it repeats",
);

function patternOf(input: z.output<typeof fields>): Recurrence {
	if (input.repeats === "list") return { repeats: "list", dates: input.dates };
	if (input.repeats === "once") {
		return { repeats: "list", dates: input.times.map((range) => ({ date: input.date, ...range })) };
	}
	const span = { first: input.first, last: input.last, times: input.times };
	if (input.repeats === "weekly") return { repeats: "weekly", ...span, weekdays: input.weekdays };
	if (input.repeats === "monthly-day") return { repeats: "monthly", ...span, day: input.day };
	return { repeats: "monthly", ...span, week: input.week, weekday: input.weekday };
}

export const planInput = fields.transform((input): TypedPlan => {
	const { name, image, group, seats, skippedDates, timeZone, ifMissing, ifTwice, releaseMinutes, note } = input;
	const recurrence = { ...patternOf(input), ifMissing, ifTwice };
	return { name, image, group, seats, skippedDates, timeZone, releaseMinutes, note, recurrence };
});

/** What the form's fields hold for a plan: the reverse of {@link planInput}. */
export function fieldsOf({ recurrence, skippedDates, ...plain }: TypedPlan): object {
	const values = { ...plain, ...recurrence, skippedDates: skippedDates.join(", ") };
	const inWords = (ranges: ClockRange[]): string => ranges.map(rangeInWords).join(", ");
	if (recurrence.repeats !== "list") {
		const monthly = "day" in recurrence ? "monthly-day" : "monthly-weekday";
		return {
			...values,
			repeats: recurrence.repeats === "weekly" ? "weekly" : monthly,
			times: inWords(recurrence.times),
		};
	}
	const [date, ...otherDates] = new Set(recurrence.dates.map((range) => range.date));
	if (otherDates.length === 0) return { ...values, repeats: "once", date, times: inWords(recurrence.dates) };
	return { ...values, dates: recurrence.dates.map((range) => `${range.date} ${rangeInWords(range)}`).join("\n") };
}
