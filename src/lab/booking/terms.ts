import type { Image, User } from "../../db/schema/index.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import { DAY, type Instant, MINUTE, type Period } from "../../time/clock.js";
import { counted, duration, LocalTime } from "../../time/words.js";
import { computersOfBlock } from "../blocks/block-computers.js";
import type { Lesson } from "../blocks/lessons.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import type { Machine } from "../rulebook.js";
import type { Calendar } from "./calendar.js";
import { calendarWeekAt } from "./calendar-week.js";
import { Eligibility, inService, KIND_RUN_BY, suits } from "./eligibility.js";
import { ANY_LENGTH, type Limits, limitsFor, mayNameAnyEnd } from "./limits.js";
import { Quota } from "./quota.js";
import { Refusal, type Timing } from "./refusal.js";
import { imageAtCap, type Part, partsOf } from "./vacancies.js";

export type Booker = Pick<User, "id" | "disabled"> & Partial<Pick<User, "timeZone" | "adminLevel">>;

/** What sets a booking apart from a user's ordinary new one. */
export interface Circumstances {
	/** Their reservation that is being altered. */
	id?: number;
	/** If staff alter it, the user's own rights and limits are set aside. Opening hours and others' bookings are not. */
	byStaff?: boolean;
	/** An editor of the image needs no right to reserve it, and may also use the computers that pass this test. */
	forItsEditor?: (computer: Machine) => boolean;
	/** A member needs no other right to take a seat for their lesson, and no limit of theirs holds for it. */
	lesson?: Lesson;
	/** A server can be of any length, and uses no quota. */
	isServer?: boolean;
	/** An end that is named can be of any length, for those with that permission. */
	namesEnd?: boolean;
	/** Spares a refusal the search for other times, if nobody would see them. */
	offersNothingElse?: boolean;
}

/** What one user may have of one image, and what stands in the way of a given time. */
export class Terms {
	readonly rights: Rights;
	readonly image: Image;
	readonly limits: Limits;
	readonly parts: [Part, ...Part[]];
	/** The longest that they could have with no exception made. */
	readonly ordinaryMinutes: number;
	readonly latestStart: Instant;
	readonly #quota: Quota;

	/** Refuses a user who may not reserve the image. */
	constructor(
		private readonly core: LabCore,
		private readonly user: Booker,
		imageId: number,
		private readonly circumstances: Circumstances,
	) {
		const { db, clock, settings } = core;
		const { id, byStaff, forItsEditor, lesson, isServer, namesEnd } = circumstances;
		const rights = new Rights(db, user);
		const eligibility = new Eligibility(rights);
		const image = rights.rules.images.get(imageId);
		const mayReserve = image && !user.disabled && (lesson ? image.deletedAt === null : eligibility.mayReserve(image));
		if (!image || !(mayReserve || byStaff || forItsEditor)) throw new Refusal("no-right");
		this.rights = rights;
		this.image = image;
		this.latestStart = lesson ? lesson.start : clock.now() + settings.reservations.days_ahead * DAY;

		const limits = limitsFor(rights, image, settings.limits);
		this.ordinaryMinutes = limits.initialMinutes;
		if (byStaff || lesson) Object.assign(limits, ANY_LENGTH, { atOnce: Infinity });
		if (isServer || (namesEnd && mayNameAnyEnd(rights))) Object.assign(limits, ANY_LENGTH);
		if (byStaff || isServer || forItsEditor) limits.weeklyHours = Infinity;
		this.limits = limits;
		this.#quota = new Quota(db, user.id, limits.weeklyHours * 60, settings.site.time_zone, id);

		this.parts = partsOf(eligibility, image);
		const [main] = this.parts;
		if (lesson) main.computers = [...new Set([...computersOfBlock(core, lesson.block), ...main.computers])];
		if (forItsEditor) {
			const own = [...rights.rules.computers.values()].filter((one) => forItsEditor(one) && inService(one));
			const builds = (computer: Machine): boolean => KIND_RUN_BY[computer.host.backend] === image.kind;
			const computers = [...new Set([...main.computers, ...own])].filter((one) => builds(one) && suits(one, image));
			this.parts = [{ image, computers }];
		}
	}

	/** What rules a new reservation out, whichever of the computers is free. A seat held for `lesson` is under no cap. */
	obstacle(calendar: Calendar, period: Period, parts: Part[] = this.parts, lesson?: Lesson): ErrorCode | undefined {
		const { isServer, forItsEditor } = this.circumstances;
		if (calendar.heldBy(this.user.id, period).length >= this.limits.atOnce) return "too-many";
		if (this.#quota.exceededBy({ ...period, lesson: lesson ?? this.circumstances.lesson })) return "over-quota";
		if (!forItsEditor && calendar.maintenanceAgainst(period, isServer)) return "maintenance";
		return this.#lackOf(calendar, parts, period, lesson ? parts.slice(1) : parts);
	}

	/** What rules out a later end, whoever has the computers next. */
	obstacleToAdding(
		calendar: Calendar,
		parts: Part[],
		whole: Period,
		added: Period,
		lesson?: Period,
	): ErrorCode | undefined {
		const { isServer, forItsEditor } = this.circumstances;
		if (calendar.heldBy(this.user.id, added).length >= this.limits.atOnce) return "too-many";
		if (this.#quota.exceededBy({ ...whole, lesson })) return "over-quota";
		const runsThrough = isServer || forItsEditor;
		if (!runsThrough && calendar.maintenance.some(({ start, letsRun }) => !letsRun && start < added.end)) {
			return "maintenance";
		}
		return this.#lackOf(calendar, parts, added, parts);
	}

	/** The weeks of their quota, if they have one. */
	quotaWeeksIn({ start, end }: Period): Period[] {
		if (this.limits.weeklyHours === Infinity || start >= end) return [];
		const week = calendarWeekAt(start, this.core.settings.site.time_zone);
		return [week, ...this.quotaWeeksIn({ start: week.end, end })];
	}

	/** A refusal, with the figure or the time that explains it. */
	refusal(code: ErrorCode, calendar: Calendar, period: Period, alternatives: Timing[]): Refusal {
		return new Refusal(code, this.#detailOf(code, calendar, period), alternatives);
	}

	#lackOf(calendar: Calendar, parts: Part[], period: Period, capped: Part[]): ErrorCode | undefined {
		if (!parts.every(({ computers }) => computers.some((one) => calendar.isOpen(one, period)))) return "closed";
		return imageAtCap(calendar, capped, period) ? "full" : undefined;
	}

	#detailOf(code: ErrorCode, calendar: Calendar, period: Period): string | undefined {
		const { settings } = this.core;
		const time = new LocalTime(this.user.timeZone ?? settings.site.time_zone, calendar.now);
		switch (code) {
			case "too-far-ahead":
				return `You can reserve up to ${counted(settings.reservations.days_ahead, "day")} ahead.`;
			case "too-long":
				return `You can reserve ${this.image.prettyname} for up to ${duration(this.limits.initialMinutes)}.`;
			case "too-many":
				return `You may have ${counted(this.limits.atOnce, "reservation")} at a time.`;
			case "over-quota": {
				const left = this.#quota.minutesLeft((this.#quota.exceededBy(period) ?? period).start);
				const rest = left > 0 ? `${duration(left)} left` : "none left";
				return `You may reserve ${counted(this.limits.weeklyHours, "hour")} a week, and have ${rest} in that week.`;
			}
			case "maintenance": {
				const window = calendar.maintenanceAgainst(period) ?? calendar.maintenance[0];
				return window && `${time.period(window)}. ${window.message}`;
			}
			case "full":
				return this.#whyFull(calendar, period, time);
			default:
				return undefined;
		}
	}

	#whyFull(calendar: Calendar, period: Period, time: LocalTime): string | undefined {
		const capped = imageAtCap(calendar, this.parts, period);
		if (capped)
			return `${capped.prettyname} is limited to ${counted(capped.maxConcurrent ?? 0, "reservation")} at once.`;
		const [{ computers }, ...further] = this.parts;
		if (this.circumstances.isServer && further.length === 0) {
			const freeUntil = (computer: Machine): Instant =>
				Math.min(...calendar.obstacles(computer, period).map(({ start }) => start)) - computer.host.gapMinutes * MINUTE;
			const latest = Math.max(...calendar.usable(computers, period).map(freeUntil));
			if (latest > period.start && latest < period.end) return `One is free until ${time.stamp(latest)}.`;
		}
		const gap = computers.reduce((most, { host }) => Math.max(most, host.gapMinutes), 0);
		return gap > 0 ? `A computer also stays unused for ${duration(gap)} between two reservations.` : undefined;
	}
}
