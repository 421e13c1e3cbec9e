import { desc, eq, sql } from "drizzle-orm";
import { matching, remembered } from "../collections.js";
import { fixed } from "../db/conditions.js";
import { prepared } from "../db/connection.js";
import { type Image, reservations, type User } from "../db/schema/index.js";
import { periodOf, SECOND } from "../time/clock.js";
import { Booking } from "./booking/booking.js";
import { bookingsVersion } from "./booking/bookings.js";
import { Calendar } from "./booking/calendar.js";
import { Eligibility, mappedComputers } from "./booking/eligibility.js";
import { lengthsUpTo, limitsFor, mayNameAnyEnd, mayRunServers, usualMinutes } from "./booking/limits.js";
import { Quota } from "./booking/quota.js";
import { type Part, partsOf, vacancies } from "./booking/vacancies.js";
import type { LabCore } from "./core.js";
import { mapPage, type Paged, pageOf } from "./paging.js";
import { Rights } from "./privileges/rights.js";
import type { Machine, Rulebook } from "./rulebook.js";

const CARDS_PER_PAGE = 24;
const COUNTED_FOR = 5 * SECOND;

/** An image as someone who may reserve it sees it. */
export interface Environment {
	image: Image;
	/** The length of a reservation made with one click. */
	minutes: number;
	/** How many seats are free from now for that long. */
	free: number;
	/** Why none is, if not because they are all taken. */
	unavailable?: { reason: "closed" | "maintenance" | "no computers"; hostProblem?: string | undefined };
}

/** What a user can choose when they reserve an image. */
export interface Choices {
	image: Image;
	lengths: number[];
	usualMinutes: number;
	nameAnyEnd: boolean;
	runServers: boolean;
}

interface Present {
	version: string;
	calendar: Calendar;
	/** By a user's choice of computers for an image, and then by the length. */
	known: Map<Machine[], Map<number, Environment>>;
}

const lastReserved = prepared((db) =>
	db
		.select({ imageId: reservations.imageId })
		.from(reservations)
		.where(eq(reservations.userId, sql.placeholder("userId")))
		.orderBy(desc(reservations.endedAt))
		.limit(fixed(20)),
);

/** What there is for a user to reserve. */
export class Environments {
	#counted: Present | undefined;

	constructor(private readonly core: LabCore) {}

	/** The images that they may reserve: those that they last used first, then by name. */
	list(
		user: User,
		{ search = "", page = 1 }: { search?: string; page?: number } = {},
		rights = new Rights(this.core.db, user),
	): Paged<Environment> {
		const { db, settings } = this.core;
		const eligibility = new Eligibility(rights);
		const recent = lastReserved(db)
			.all({ userId: user.id })
			.flatMap(({ imageId }) => rights.rules.images.get(imageId) ?? [])
			.filter((image) => eligibility.mayReserve(image));
		const all = [...new Set([...recent, ...eligibility.images()])];
		const found = matching(search);
		const images = search ? all.filter((one) => found(`${one.prettyname} ${one.description} ${one.os}`)) : all;

		const usual = usualMinutes(settings, limitsFor(rights, { maxMinutes: null }, settings.limits));
		const { calendar, known } = this.#present(rights.rules);
		return mapPage(pageOf(images, page, CARDS_PER_PAGE), (image) => {
			const minutes = Math.min(usual, image.maxMinutes || Infinity);
			const describe = (): Environment => environmentOf(calendar, rights.rules, partsOf(eligibility, image), minutes);
			if (image.partIds.length > 0) return describe();
			return remembered(
				remembered(known, eligibility.computersFor(image), () => new Map()),
				minutes,
				describe,
			);
		});
	}

	/** Everyone shares the counts of free seats, until a booking changes or a few seconds have passed. */
	#present(rules: Rulebook): Present {
		const { db, clock, settings } = this.core;
		const version = `${bookingsVersion(db)} ${Math.floor(clock.now() / COUNTED_FOR)}`;
		if (this.#counted?.version !== version) {
			const calendar = new Calendar(this.core, rules, periodOf(clock.now(), settings.reservations.default_minutes));
			this.#counted = { version, calendar, known: new Map() };
		}
		return this.#counted;
	}

	/** An image with the lengths for which they may reserve it. `also` is added to those if it is within their limit. */
	choices(user: User, imageId: number, ...also: number[]): Choices {
		const { image, limits, usualMinutes, rights } = new Booking(this.core, user, imageId);
		const lengths = lengthsUpTo(limits.initialMinutes, usualMinutes, ...also);
		return { image, usualMinutes, lengths, nameAnyEnd: mayNameAnyEnd(rights), runServers: mayRunServers(user, rights) };
	}

	/** Their quota, and the minutes that are left of it this week, if they have one. */
	allowance(
		user: User,
		rights = new Rights(this.core.db, user),
	): { weeklyHours: number; minutesLeft: number } | undefined {
		const { db, clock, settings } = this.core;
		const { weeklyHours } = limitsFor(rights, { maxMinutes: null }, settings.limits);
		if (weeklyHours === Infinity) return undefined;
		const quota = new Quota(db, user.id, weeklyHours * 60, settings.site.time_zone);
		return { weeklyHours, minutesLeft: quota.minutesLeft(clock.now()) };
	}
}

function environmentOf(calendar: Calendar, rules: Rulebook, parts: [Part, ...Part[]], minutes: number): Environment {
	const [{ image }] = parts;
	const period = periodOf(calendar.window.start, minutes);
	const none = (unavailable: Environment["unavailable"]): Environment => ({ image, minutes, free: 0, unavailable });
	if (parts.some(({ computers }) => computers.length === 0)) {
		// Other hosts' problems name addresses and accounts, and are for admins.
		const sandboxes = mappedComputers(rules, image).find(({ host }) => host.backend === "sandbox");
		return none({ reason: "no computers", hostProblem: sandboxes?.host.problem ?? undefined });
	}
	if (calendar.maintenanceAgainst(period)) return none({ reason: "maintenance" });
	const isOpen = parts.every(({ computers }) => computers.some((computer) => calendar.isOpen(computer, period)));
	return isOpen ? { image, minutes, free: vacancies(calendar, parts, period) } : none({ reason: "closed" });
}
