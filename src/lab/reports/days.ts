import { remembered } from "../../collections.js";
import { DAY, type Instant, MINUTE } from "../../time/clock.js";
import { startOfDay, wallTimeAt } from "../../time/zones.js";

/** A date, as days from 1 January 1970. */
export type Day = number;

/** Some days in a row, with both ends. */
export interface DayRange {
	first: Day;
	last: Day;
}

/** Clocks change only at whole quarters of an hour, and by whole quarters. */
export const QUARTER = 15 * MINUTE;

/** As in `2031-03-09`. */
export const dateOf = (day: Day): string => new Date(day * DAY).toISOString().slice(0, 10);

/** The day of a date such as `2031-03-09`. */
export const dayOf = (date: string): Day => Date.parse(date) / DAY;

/** From Monday, 0, to Sunday, 6. */
export const weekdayOf = (day: Day): number => (new Date(day * DAY).getUTCDay() + 6) % 7;

/** Each day of a range. */
export const eachDay = ({ first, last }: DayRange): Day[] =>
	Array.from({ length: last - first + 1 }, (_, index) => first + index);

const PLAIN_DAY = Array.from({ length: DAY / QUARTER }, (_, quarter) => Math.floor(quarter / 4));

/** The days of one zone. It remembers what it has worked out, as zone arithmetic is slow. */
export class ZoneDays {
	readonly #starts = new Map<Day, Instant>();
	readonly #hours = new Map<Day, number[]>();

	constructor(private readonly zone: string) {}

	startOf(day: Day): Instant {
		return remembered(this.#starts, day, () => startOfDay(dateOf(day), this.zone));
	}

	/** The day that an instant is on. */
	at(instant: Instant): Day {
		const inUtc = Math.floor(instant / DAY);
		if (instant < this.startOf(inUtc)) return inUtc - 1;
		return instant < this.startOf(inUtc + 1) ? inUtc : inUtc + 1;
	}

	/** The hour that the wall clock shows in each quarter of an hour that a day has. */
	hoursOf(day: Day): number[] {
		const start = this.startOf(day);
		const length = (this.startOf(day + 1) - start) / QUARTER;
		if (length === PLAIN_DAY.length) return PLAIN_DAY;
		const hourIn = (quarter: number): number =>
			Number(wallTimeAt(start + quarter * QUARTER, this.zone).time.slice(0, 2));
		return remembered(this.#hours, day, () => Array.from({ length }, (_, quarter) => hourIn(quarter)));
	}
}
