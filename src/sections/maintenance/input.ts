import { z } from "zod";
import { CarrelError } from "../../errors/carrel-error.js";
import { type Instant, NO_END, type Period } from "../../time/clock.js";
import { instantsAt, wallTimeAt } from "../../time/zones.js";
import { checkbox, idQuery, lines, pageNumber, wholeNumber } from "../../web/fields.js";

const DATE = "Enter a real date, such as 2031-03-09";
const TIME = "Enter a time on the 24-hour clock, such as 14:30";
const HOURS = "The notice must be a whole number of hours, from 0 to 2160";

const date = z
	.string(DATE)
	.trim()
	.pipe(z.iso.date(DATE))
	.refine((text) => text.startsWith("2"), DATE);

const time = z
	.string(TIME)
	.trim()
	.regex(/^([01]?\d|2[0-3]):[0-5]\d(:00)?$/, TIME)
	.transform((text) => text.replace(/^\d:/, "0$&").slice(0, 5));

const orEmpty = (field: z.ZodType<string>): z.ZodType<string | undefined> =>
	z.preprocess((text) => (String(text ?? "").trim() === "" ? undefined : text), field.optional());

/** Which is meant, of a time that happens twice. */
const occurrence = z.enum(["first", "second"]).optional();

const start = { startDate: date, startTime: time, startOccurrence: occurrence };

export const windowQuery = idQuery.extend({ page: pageNumber });

export const windowInput = z.strictObject({
	...{ ...start, endDate: date, endTime: time, endOccurrence: occurrence },
	message: lines("The message", 500),
	announceHours: wholeNumber(HOURS).pipe(z.number().max(2160, HOURS)),
	letsRun: checkbox,
});

export const announcementInput = z
	.strictObject({
		...{ ...start, endDate: orEmpty(date), endTime: orEmpty(time), endOccurrence: occurrence },
		message: lines("The message", 500).refine((text) => text !== "", "The message must be filled in"),
		isPublic: checkbox,
	})
	.refine(({ endDate, endTime }) => endDate || !endTime, { path: ["endDate"], error: DATE })
	.refine(({ endDate, endTime }) => endTime || !endDate, { path: ["endTime"], error: TIME });

type PeriodFields = Partial<Record<`${keyof Period}${"Date" | "Time" | "Occurrence"}`, string | undefined>>;

/** The period that a form names. On a night when the clocks change, a time may name no instant, or two. */
export function periodIn(fields: PeriodFields, zone: string): Period {
	const instantOf = (name: keyof Period): Instant => {
		const [date, time, occurrence] = [fields[`${name}Date`], fields[`${name}Time`], fields[`${name}Occurrence`]];
		if (!date || !time) return NO_END;
		const [first, second] = instantsAt({ date, time }, zone);
		if (first === undefined) {
			const message = `There is no ${time} on that day in ${zone}, because the clocks go forward`;
			throw new CarrelError("invalid-input", message, { field: `${name}Time` });
		}
		if (second === undefined || occurrence === "first") return first;
		if (occurrence === "second") return second;
		const message = `${time} happens twice on that day in ${zone}, because the clocks go back. Choose which you mean`;
		throw new CarrelError("invalid-input", message, { field: `${name}Occurrence` });
	};
	return { start: instantOf("start"), end: instantOf("end") };
}

/** What a form's fields hold for a period. */
export function fieldsOf(period: Period, zone: string): PeriodFields {
	const fields: PeriodFields = {};
	for (const name of ["start", "end"] as const) {
		if (period[name] === NO_END) continue;
		const wall = wallTimeAt(period[name], zone);
		const [, second] = instantsAt(wall, zone);
		fields[`${name}Date`] = wall.date;
		fields[`${name}Time`] = wall.time;
		if (second !== undefined) fields[`${name}Occurrence`] = period[name] < second ? "first" : "second";
	}
	return fields;
}
