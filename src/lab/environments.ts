import { desc, eq, sql } from "drizzle-orm";
import { inOrder, matching } from "../collections.js";
import { prepared } from "../db/connection.js";
import { type Image, reservations, type User } from "../db/schema/index.js";
import { periodOf } from "../time/clock.js";
import { Booking } from "./booking/booking.js";
import { Calendar } from "./booking/calendar.js";
import { ableComputers, Eligibility, mappedComputers } from "./booking/eligibility.js";
import { lengthsUpTo, limitsFor, mayNameAnyEnd, mayRunServers, usualMinutes } from "./booking/limits.js";
import { Quota } from "./booking/quota.js";
import { partsOf, vacancies } from "./booking/vacancies.js";
import type { LabCore } from "./core.js";
import { type Paged, pageOf } from "./paging.js";
import { Rights } from "./privileges/rights.js";

const CARDS_PER_PAGE = 24;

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

const lastReserved = prepared((db) =>
	db
		.select({ imageId: reservations.imageId })
		.from(reservations)
		.where(eq(reservations.userId, sql.placeholder("userId")))
		.orderBy(desc(reservations.endedAt))
		.limit(20),
);

/** What there is for a user to reserve. */
export class Environments {
	constructor(private readonly core: LabCore) {}

	/** The images that they may reserve: those that they last used first, then by name. */
	list(user: User, { search = "", page = 1 }: { search?: string; page?: number } = {}): Paged<Environment> {
		const { db, clock, settings } = this.core;
		const rights = new Rights(db, user);
		const { rules } = rights;
		const eligibility = new Eligibility(rights);
		const found = matching(search);
		const matches = ({ prettyname, description, os }: Image): boolean => found(`${prettyname} ${description} ${os}`);

		const byName = rules.answer("images by name", () =>
			[...rules.images.values()].sort((a, b) => inOrder(a.prettyname, b.prettyname)),
		);
		const recent = lastReserved(db)
			.all({ userId: user.id })
			.flatMap(({ imageId }) => rules.images.get(imageId) ?? []);
		const images = [...new Set([...recent, ...byName])].filter(
			(image) => eligibility.mayReserve(image) && matches(image),
		);

		const calendar = new Calendar(this.core, rules, periodOf(clock.now(), settings.reservations.default_minutes));
		const describe = (image: Image): Environment => {
			const minutes = usualMinutes(settings, limitsFor(rights, image, settings.limits));
			const period = periodOf(calendar.window.start, minutes);
			const parts = partsOf(eligibility, image);
			if (parts.some(({ computers }) => computers.length === 0)) {
				// Other hosts' problems name addresses and accounts, and are for admins.
				const sandboxes = mappedComputers(rules, image).find(({ host }) => host.backend === "sandbox");
				const hostProblem = sandboxes?.host.problem ?? undefined;
				return { image, minutes, free: 0, unavailable: { reason: "no computers", hostProblem } };
			}
			if (calendar.maintenanceAgainst(period))
				return { image, minutes, free: 0, unavailable: { reason: "maintenance" } };
			if (!parts.every(({ computers }) => computers.some((computer) => calendar.isOpen(computer, period)))) {
				return { image, minutes, free: 0, unavailable: { reason: "closed" } };
			}
			return { image, minutes, free: vacancies(calendar, parts, period) };
		};
		const shown = pageOf(images, page, CARDS_PER_PAGE);
		calendar.read(shown.items.flatMap((image) => ableComputers(rules, image)));
		return { ...shown, items: shown.items.map(describe) };
	}

	/** An image with the lengths for which they may reserve it. `also` is added to those if it is within their limit. */
	choices(user: User, imageId: number, ...also: number[]): Choices {
		const { image, limits, usualMinutes, rights } = new Booking(this.core, user, imageId);
		const lengths = lengthsUpTo(limits.initialMinutes, usualMinutes, ...also);
		return { image, usualMinutes, lengths, nameAnyEnd: mayNameAnyEnd(rights), runServers: mayRunServers(user, rights) };
	}

	/** Their quota, and the minutes that are left of it this week, if they have one. */
	allowance(user: User): { weeklyHours: number; minutesLeft: number } | undefined {
		const { db, clock, settings } = this.core;
		const { weeklyHours } = limitsFor(new Rights(db, user), { maxMinutes: null }, settings.limits);
		if (weeklyHours === Infinity) return undefined;
		const quota = new Quota(db, user.id, weeklyHours * 60, settings.site.time_zone);
		return { weeklyHours, minutesLeft: quota.minutesLeft(clock.now()) };
	}
}
