import { remembered } from "../collections.js";
import { type Instant, MINUTE, NO_END, type Period, WEEK } from "./clock.js";

const styles = {
	time: { hour: "2-digit", minute: "2-digit", hourCycle: "h23" },
	day: { weekday: "short", day: "numeric", month: "short" },
	date: { dateStyle: "medium" },
	month: { month: "long", year: "numeric" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

// Making a formatter costs about a hundred times as much as using one.
const formatters = new Map<string, Intl.DateTimeFormat>();

// Many pages name the same few minutes.
const formatted = new Map<string, string>();
const MOST_FORMATTED = 10_000;

function format(style: keyof typeof styles, instant: Instant, timeZone: string): string {
	const key = `${style} ${timeZone}`;
	const formatter = remembered(formatters, key, () => new Intl.DateTimeFormat("en-GB", { ...styles[style], timeZone }));
	if (formatted.size > MOST_FORMATTED) formatted.clear();
	return remembered(formatted, `${key} ${Math.floor(instant / MINUTE)}`, () =>
		formatter.format(instant).replace(",", ""),
	);
}

/** Puts times into words for someone in one zone, at one moment. */
export class LocalTime {
	constructor(
		readonly zone: string,
		readonly now: Instant,
	) {}

	/** "14:30" if that is on the same day as `seenFrom`, else "Mon 3 Mar, 14:30". What is far off has its year. */
	moment(instant: Instant, seenFrom: Instant = this.now): string {
		const time = format("time", instant, this.zone);
		const sameDay = format("date", instant, this.zone) === format("date", seenFrom, this.zone);
		if (Math.abs(instant - seenFrom) > 26 * WEEK) return this.stamp(instant);
		return sameDay ? time : `${format("day", instant, this.zone)}, ${time}`;
	}

	/** "14:30". */
	clock(instant: Instant): string {
		return format("time", instant, this.zone);
	}

	/** "Mon 3 Mar". */
	day(instant: Instant): string {
		return format("day", instant, this.zone);
	}

	/** "3 Mar 2031, 14:30", for records. */
	stamp(instant: Instant): string {
		return `${format("date", instant, this.zone)}, ${format("time", instant, this.zone)}`;
	}

	/** "Today, 14:30 to 15:30" or "Mon 3 Mar, 23:30 to Tue 4 Mar, 00:30". */
	period({ start, end }: Period): string {
		const from = this.moment(start);
		return `${from.includes(",") ? from : `Today, ${from}`}${end >= NO_END ? ", with no end" : ` to ${this.moment(end, start)}`}`;
	}
}

/** "1 seat" or "2 seats". */
export function counted(count: number, noun: string): string {
	return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "45 minutes", "2 hours" or "1 day 3 hours". */
export function duration(minutes: number): string {
	const parts = [
		[Math.floor(minutes / 1440), "day"],
		[Math.floor(minutes / 60) % 24, "hour"],
		[minutes % 60, "minute"],
	] as const;
	const words = parts.filter(([count]) => count > 0).map(([count, unit]) => counted(count, unit));
	return words.join(" ") || "0 minutes";
}

/** "3 Mar 2031", for the date `2031-03-03`. */
export function dateInWords(date: string): string {
	return format("date", Date.parse(date), "UTC");
}

/** "March 2031", for the month `2031-03`. */
export function monthInWords(month: string): string {
	return format("month", Date.parse(month), "UTC");
}

/** "Mon 3 Mar", for the date `2031-03-03`. */
export function dayInWords(date: string): string {
	return format("day", Date.parse(date), "UTC");
}
