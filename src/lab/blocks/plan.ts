import { eq } from "drizzle-orm";
import { z } from "zod";
import { type Block, type BlockPlan, type BlockTime, type Recurrence, userGroups } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { DAY, type Instant } from "../../time/clock.js";
import { counted, dateInWords } from "../../time/words.js";
import { isTimeZone } from "../../time/zones.js";
import { Eligibility } from "../booking/eligibility.js";
import type { Authority } from "../manage/authority.js";
import { checkUnambiguous, type Occurrence, occurrenceOf, rangesOf } from "./recurrence.js";

/** Each time costs a search for computers, under the write lock. */
const MOST_TIMES = 400;
const MOST_YEARS_AHEAD = 2;

const date = z.iso.date();
const clockTime = z.iso.time({ precision: -1 });
const range = z.strictObject({ from: clockTime, to: clockTime });
const weekday = z.int().min(1).max(7);
const rules = { ifMissing: z.enum(["later", "skip"]).optional(), ifTwice: z.enum(["first", "second"]).optional() };
const repeating = { ...rules, first: date, last: date, times: z.array(range).min(1).max(24) };

/** The shape of a {@link Recurrence}, for one that comes from outside. */
export const recurrenceShape: z.ZodType<Recurrence> = z.union([
	z.strictObject({ ...rules, repeats: z.literal("list"), dates: z.array(range.extend({ date })).min(1) }),
	z.strictObject({ ...repeating, repeats: z.literal("weekly"), weekdays: z.array(weekday).min(1).max(7) }),
	z.strictObject({ ...repeating, repeats: z.literal("monthly"), day: z.int().min(1).max(31) }),
	z.strictObject({ ...repeating, repeats: z.literal("monthly"), weekday, week: z.int().min(1).max(5) }),
]);

/** The shape of a {@link BlockPlan}, for one that is kept between two pages. */
export const planShape: z.ZodType<BlockPlan> = z.object({
	name: z.string(),
	imageId: z.number(),
	groupId: z.number(),
	seats: z.number(),
	releaseMinutes: z.number().nullable(),
	timeZone: z.string(),
	recurrence: recurrenceShape,
	skippedDates: z.array(date),
	note: z.string(),
});

/** A plan in which all but the class and its times may be left to the defaults. */
export type BlockRequest = Pick<BlockPlan, "name" | "imageId" | "groupId" | "seats" | "timeZone" | "recurrence"> &
	Partial<BlockPlan>;

/** An occurrence, and whether its plan leaves it out. */
export type PlannedTime = Occurrence & { skipped: boolean };

const invalid = (field: string, message: string): CarrelError => new CarrelError("invalid-input", message, { field });

/** The plan that a block has at present. */
export function planOf(block: Block): BlockPlan {
	const { name, imageId, seats, releaseMinutes, timeZone, recurrence, skippedDates, note } = block;
	return {
		name,
		imageId,
		groupId: block.groupId ?? 0,
		seats,
		releaseMinutes,
		timeZone,
		recurrence,
		skippedDates,
		note,
	};
}

/** A plan with some more dates skipped. */
export function skipping(plan: BlockPlan, dates: string[]): BlockPlan {
	return { ...plan, skippedDates: [...new Set([...plan.skippedDates, ...dates])].sort() };
}

/** The times of a plan that are not over, in order. */
export function timesOf({ recurrence, timeZone, skippedDates }: BlockPlan, now: Instant): PlannedTime[] {
	return rangesOf(recurrence)
		.map((one) => occurrenceOf(one, timeZone, recurrence))
		.filter(({ end }) => end > now)
		.map((time) => ({
			...time,
			skipped: skippedDates.includes(time.date) || (time.clockChange === "missing" && recurrence.ifMissing === "skip"),
		}));
}

/** Refuses a class that this person may not ask for. What the block has already needs no right. */
export function checkClass(by: Authority, plan: Pick<BlockPlan, "imageId" | "groupId" | "seats">, had?: Block): void {
	const { imageId, groupId, seats } = plan;
	const decides = by.permits("manageBlocks");
	const image = by.rules.images.get(imageId);
	if (!image || image.deletedAt !== null) throw invalid("image", "There is no such image, or it has been deleted");
	if (!decides && imageId !== had?.imageId && !new Eligibility(by.rights).mayReserve(image)) {
		throw new CarrelError("no-right", "Choose an image that you may reserve yourself", { field: "image" });
	}
	if (!by.db.select().from(userGroups).where(eq(userGroups.id, groupId)).get()) {
		throw invalid("group", "There is no such group, or it has been deleted");
	}
	if (!decides && groupId !== had?.groupId && !by.managesGroup(groupId)) {
		throw new CarrelError("forbidden", "Choose a group that you manage", { field: "group" });
	}
	const most = Math.max(by.core.settings.blocks.most_seats, had?.seats ?? 0);
	if (!Number.isInteger(seats) || seats < 1 || seats > most) {
		throw invalid("seats", `A block can have from 1 to ${counted(most, "seat")}`);
	}
	if (seats > (image.maxConcurrent ?? Infinity)) {
		throw invalid("seats", `${image.prettyname} can be used by at most ${image.maxConcurrent} at once`);
	}
}

/** Refuses times that make no sense, and asks about those that the clocks skip or repeat. */
export function checkTimes(plan: BlockPlan, now: Instant): void {
	const { recurrence, timeZone } = plan;
	if (!isTimeZone(timeZone)) throw invalid("timeZone", `There is no time zone called “${timeZone}”`);
	if (!recurrenceShape.safeParse(recurrence).success) throw invalid("repeats", "The dates or times are not valid");
	const isList = recurrence.repeats === "list";
	const field = (name: string): string => (isList ? "dates" : name);
	const dates = isList ? recurrence.dates.map((one) => one.date) : [recurrence.first, recurrence.last];
	if (!isList && recurrence.last < recurrence.first) throw invalid("last", "The last date is before the first");
	const far = dates.find((one) => Math.abs(Date.parse(one) - now) > MOST_YEARS_AHEAD * 366 * DAY);
	if (far) {
		const message = `${far} is more than ${counted(MOST_YEARS_AHEAD, "year")} from now`;
		throw invalid(field(far === dates[0] ? "first" : "last"), message);
	}

	const ranges = rangesOf(recurrence);
	if (ranges.length === 0) throw invalid(field("last"), "There is no such day from the first date to the last");
	if (ranges.length > MOST_TIMES) {
		throw invalid(field("last"), `That makes ${ranges.length} classes, and a block can have up to ${MOST_TIMES}`);
	}
	const times = timesOf(plan, now);
	if (times.length === 0)
		throw new CarrelError("in-the-past", "All of its times have passed", { field: field("last") });
	const held = times.filter(({ skipped }) => !skipped);
	if (held.length === 0) throw invalid("skippedDates", "Every date that is still to come is skipped");

	const unclear = new Set(held.flatMap((time) => (time.clockChange ? time.date : [])));
	for (const one of ranges) if (unclear.has(one.date)) checkUnambiguous(one, timeZone, recurrence);
	const clash = held.find(({ start }, index) => start < (held[index - 1]?.end ?? -Infinity));
	if (clash) throw invalid(field("times"), `Two of its times overlap on ${dateInWords(clash.date)}`);
}

/** Whether a plan asks for nothing beyond what a block was given. Such a change needs nobody's approval. */
export function asksNoMore(plan: BlockPlan, block: Block & { times: BlockTime[] }, now: Instant): boolean {
	const given = block.times.filter(({ skipped }) => !skipped);
	const asked = timesOf(plan, now).filter(({ skipped, start }) => !skipped && start > now);
	return (
		plan.imageId === block.imageId &&
		plan.groupId === block.groupId &&
		plan.seats <= block.seats &&
		(plan.releaseMinutes ?? Infinity) <= (block.releaseMinutes ?? Infinity) &&
		asked.every(({ start, end }) => given.some((time) => time.start <= start && end <= time.end))
	);
}
