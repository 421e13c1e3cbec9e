import type { Image, User } from "../db/schema/index.js";
import type { ErrorCode } from "../errors/catalogue.js";
import { DAY, type Instant, MINUTE, periodOf } from "../time/clock.js";
import { type Slot, slotsOf } from "../time/slots.js";
import { addDays, startOfDay, wallTimeAt } from "../time/zones.js";
import { Booking } from "./booking/booking.js";
import { lengthsUpTo } from "./booking/limits.js";
import type { LabCore } from "./core.js";

/** How many days each view shows, and how many minutes lie between its starts. */
const VIEWS = { week: { days: 7, step: 60 }, day: { days: 1, step: 30 } };

export interface TimetableQuery {
	view?: keyof typeof VIEWS | undefined;
	/** The first day. By default, and at the earliest, it is today. */
	date?: string | undefined;
	/** The length of the reservation that seats must be free for. */
	minutes?: number | undefined;
	zone: string;
}

/** What a reservation that starts at one slot would find. */
export interface Opening extends Slot {
	/** Whether the present lies in this slot. A reservation for it starts at once. */
	isNow: boolean;
	free: number;
	/** Why none is free. */
	obstacle?: ErrorCode | undefined;
}

export interface Openings {
	image: Image;
	minutes: number;
	/** The lengths that the user may choose. */
	lengths: number[];
	days: { date: string; openings: Opening[] }[];
	today: string;
	/** The first days of the views before and after this one, if anything can be reserved in them. */
	earlier: string | undefined;
	later: string | undefined;
}

/** Free seats by day and week. */
export class Timetable {
	constructor(private readonly core: LabCore) {}

	/** How many seats of an image a user could have at each round time. Refuses one who may not reserve it. */
	openings(user: User, imageId: number, { view = "week", zone, ...query }: TimetableQuery): Openings {
		const now = this.core.clock.now();
		const { days: length, step } = VIEWS[view];
		const booking = new Booking(this.core, user, imageId);
		const lengths = lengthsUpTo(booking.limits.initialMinutes, booking.usualMinutes);
		const minutes = lengths.find((one) => one === query.minutes) ?? booking.usualMinutes;

		const latest = now + this.core.settings.reservations.days_ahead * DAY;
		const [today, lastDay] = [wallTimeAt(now, zone).date, wallTimeAt(latest, zone).date];
		const first = [today, query.date ?? today, lastDay].sort()[1] as string;
		const next = addDays(first, length);
		const window = { start: Math.max(now, startOfDay(first, zone)), end: startOfDay(next, zone) + minutes * MINUTE };
		const survey = booking.survey(window);

		const opening = (slot: Slot, end: Instant): Opening => {
			if (end <= now) return { ...slot, isNow: false, free: 0, obstacle: "in-the-past" };
			if (slot.start > latest) return { ...slot, isNow: false, free: 0, obstacle: "too-far-ahead" };
			const { free, obstacle } = survey(periodOf(Math.max(slot.start, now), minutes));
			return { ...slot, isNow: slot.start <= now, free: obstacle ? 0 : free, obstacle };
		};
		const days = Array.from({ length }, (_, index) => addDays(first, index)).map((date) => {
			const slots = slotsOf(date, zone, step);
			const endOf = (slot: Slot, index: number): Instant => slots[index + 1]?.start ?? slot.start + step * MINUTE;
			return { date, openings: slots.map((slot, index) => opening(slot, endOf(slot, index))) };
		});
		const earlier = first > today ? addDays(first, -length) : undefined;
		return { image: booking.image, minutes, lengths, days, today, earlier, later: next <= lastDay ? next : undefined };
	}
}
