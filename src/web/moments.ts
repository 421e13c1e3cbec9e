import { z } from "zod";
import { CarrelError } from "../errors/carrel-error.js";
import { type Instant, MINUTE, NO_END, type Period } from "../time/clock.js";
import { instantsAt, type WallTime, wallTimeAt } from "../time/zones.js";

const DATE = "Enter a real date, such as 2031-03-09";
const TIME = "Enter a time on the 24-hour clock, such as 14:30";

const date = z
	.string(DATE)
	.trim()
	.pipe(z.iso.date(DATE).refine((text) => text >= "1970" && text < "9000", DATE));

const time = z
	.string(TIME)
	.trim()
	.regex(/^([01]?\d|2[0-3]):[0-5]\d(:00)?$/, TIME)
	.transform((text) => text.replace(/^\d:/, "0$&").slice(0, 5));

/** Which is meant, of a time that happens twice. */
const occurrence = z.enum(["first", "second"]).optional();

const orEmpty = (field: z.ZodType<string, string>): z.ZodType<string | undefined> =>
	z.preprocess((text) => (String(text ?? "").trim() === "" ? undefined : text), field.optional());

/** The fields for a start. `now` is the date and time that a new form was filled with. */
export const startFields = { date, time, occurrence, now: z.string().optional() };

/** The fields for an end, which may be left empty. */
export const endFields = { endDate: orEmpty(date), endTime: orEmpty(time), endOccurrence: occurrence };

/** What the fields for a start first hold. Left as they are, they mean now. */
export function startingNow({ now, zone }: { now: Instant; zone: string }): WallTime & { now: string } {
	const shown = wallTimeAt(now, zone);
	return { ...shown, now: `${shown.date} ${shown.time}` };
}

/** The start that a filled-in form names. */
export function startOf(input: z.output<z.ZodObject<typeof startFields>>, zone: string): Instant | "now" {
	if (input.now === `${input.date} ${input.time}`) return "now";
	return instantOf(input, zone, input.occurrence, { time: "time", which: "occurrence" });
}

/** The end that a filled-in form names, if any. */
export function endOf(input: Partial<z.output<z.ZodObject<typeof endFields>>>, zone: string): Instant | undefined {
	const { endDate: date, endTime: time } = input;
	if (date && time)
		return instantOf({ date, time }, zone, input.endOccurrence, { time: "endTime", which: "endOccurrence" });
	if (!date && !time) return undefined;
	const field = date ? "endTime" : "endDate";
	throw new CarrelError("invalid-input", "Give the end both a date and a time, or leave both empty", { field });
}

type PeriodFields = Partial<z.output<z.ZodObject<typeof startFields & typeof endFields>>>;

/** The period that a filled-in form names. With its end left empty it has none, and an end time alone is on its first day. */
export function periodIn(input: PeriodFields & WallTime, zone: string): Period {
	const start = instantOf(input, zone, input.occurrence, { time: "time", which: "occurrence" });
	const endDate = input.endDate ?? (input.endTime && input.date);
	return { start, end: endOf({ ...input, endDate }, zone) ?? NO_END };
}

/** What a form's fields hold for a period: the reverse of {@link periodIn}. */
export function fieldsOf({ start, end }: Period, zone: string): PeriodFields {
	const reading = (instant: Instant): WallTime & { occurrence: PeriodFields["occurrence"] } => {
		const wall = wallTimeAt(instant, zone);
		const [, second] = instantsAt(wall, zone);
		return { ...wall, occurrence: second === undefined ? undefined : instant < second ? "first" : "second" };
	};
	const last = end === NO_END ? undefined : reading(end);
	return { ...reading(start), endDate: last?.date, endTime: last?.time, endOccurrence: last?.occurrence };
}

/** The minutes from a start to the end that a form names. */
export function minutesUntil(end: Instant, start: Instant): number {
	if (end <= start) throw new CarrelError("invalid-input", "The end must be after the start", { field: "endDate" });
	return (end - start) / MINUTE;
}

/** On a night when the clocks change, a reading may name no instant, or two. */
function instantOf(
	wall: WallTime,
	zone: string,
	which: z.output<typeof occurrence>,
	fields: { time: string; which: string },
): Instant {
	const [first, second] = instantsAt(wall, zone);
	if (first === undefined) {
		const message = `There is no ${wall.time} on that day in ${zone}, because the clocks go forward`;
		throw new CarrelError("invalid-input", message, { field: fields.time });
	}
	if (second === undefined || which === "first") return first;
	if (which === "second") return second;
	const message = `${wall.time} happens twice on that day in ${zone}, because the clocks go back. Choose which you mean`;
	throw new CarrelError("invalid-input", message, { field: fields.which });
}
