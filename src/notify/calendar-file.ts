import { HOUR, type Instant, NO_END, type Period, SECOND } from "../time/clock.js";

/** One entry in a user's calendar. */
export interface CalendarEvent extends Period {
	/** The same for as long as it exists, and unlike any other site's. */
	id: string;
	/** Grows with each change. */
	sequence: number;
	title: string;
	description: string;
	isCancelled: boolean;
}

/** The format allows no control characters, apart from the line ends that it escapes. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

/** An iCalendar file, with all its times in UTC. */
export async function calendarFile(
	{ name, url, now }: { name: string; url: string; now: Instant },
	events: CalendarEvent[],
): Promise<string> {
	const { ICalCalendar, ICalCalendarMethod, ICalEventStatus } = await import("ical-generator");
	const calendar = new ICalCalendar({
		name: printable(name).replaceAll("\n", " "),
		prodId: { company: "Carrel", product: "Carrel" },
		method: ICalCalendarMethod.PUBLISH,
		ttl: HOUR / SECOND,
	});
	for (const { id, sequence, start, end, title, description, isCancelled } of events) {
		calendar.createEvent({
			...{ id, sequence, url, stamp: new Date(now), start: new Date(start) },
			// What has no end is marked by its start alone, or it would fill every day to come.
			end: end === NO_END ? null : new Date(Math.max(end, start + SECOND)),
			// Some calendars show a cancelled event like any other.
			summary: printable(isCancelled ? `Cancelled: ${title}` : title),
			description: printable(description),
			status: isCancelled ? ICalEventStatus.CANCELLED : ICalEventStatus.CONFIRMED,
		});
	}
	return `${calendar.toString()}\r\n`;
}
