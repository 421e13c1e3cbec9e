import { and, eq, gt, lt, type SQL, sql } from "drizzle-orm";
import { remembered } from "../../collections.js";
import { type Db, prepared } from "../../db/connection.js";
import {
	type Hold,
	holds,
	type Image,
	type MaintenanceWindow,
	maintenanceWindows,
	type Schedule,
} from "../../db/schema/index.js";
import { type Instant, MINUTE, overlaps, type Period } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import type { Machine, Rulebook } from "../rulebook.js";
import { type Bookings, bookingsOf } from "./bookings.js";
import { isOpenThroughout, openPeriods } from "./opening-hours.js";

const [start, end, id] = [sql.placeholder("start"), sql.placeholder("end"), sql.placeholder("id")];

const holdsWhere = (db: Db, condition: SQL) =>
	db
		.select()
		.from(holds)
		.where(and(condition, lt(holds.start, end), gt(holds.end, start)));

const holdsOfUser = prepared((db) => holdsWhere(db, eq(holds.userId, id)));
const holdsOfImage = prepared((db) => holdsWhere(db, eq(holds.imageId, id)));

const maintenanceWithin = prepared((db) =>
	db
		.select()
		.from(maintenanceWindows)
		.where(and(gt(maintenanceWindows.end, start), lt(maintenanceWindows.start, end))),
);

/** The least time between two reservations of a computer, in milliseconds. */
export function gapOf(computer: Machine): number {
	return computer.host.gapMinutes * MINUTE;
}

/** A test for the holds of one reservation, those of its further machines included. */
export function partOf(reservationId: number | undefined): (hold: Hold) => boolean {
	return (hold) => hold.reservationId === reservationId || hold.leadId === reservationId;
}

/** Which computers are open and free within a window of time. It reads only those that it is asked about, once. */
export class Calendar {
	readonly now: Instant;
	readonly #db: Db;
	/** The window, widened by the longest gap. */
	readonly #reach: Period;
	/** By computer: its bookings, and those of its holds that matter here. */
	readonly #read = new Map<Machine, { bookings: Bookings; holds: Hold[] }>();
	readonly #lists = new Map<string, Hold[]>();
	readonly #hours = new Map<Schedule, Period[]>();
	/** For each schedule, the last period that it was asked about: most computers share one. */
	readonly #lastOpen = new Map<Schedule, { period: Period; isOpen: boolean }>();
	#maintenance: MaintenanceWindow[] | undefined;

	/** The holds that `ignores` passes are those being changed or taken over: they are not in the way. */
	constructor(
		{ db, clock }: LabCore,
		private readonly rules: Rulebook,
		readonly window: Period,
		private readonly ignores: (hold: Hold) => boolean = () => false,
	) {
		this.#db = db;
		this.now = clock.now();
		const margin = rules.answer("longest gap", () =>
			[...rules.hosts.values()].reduce((most, host) => Math.max(most, host.gapMinutes * MINUTE), 0),
		);
		this.#reach = { start: window.start - margin, end: window.end + margin };
	}

	/** Reads many computers at once, which is faster than being asked about them one by one. */
	read(wanted: readonly Machine[]): this {
		const unread = wanted.filter((computer) => !this.#read.has(computer));
		if (unread.length === 0) return this;
		const matters = (hold: Hold): boolean => overlaps(hold, this.#reach) && !this.ignores(hold);
		bookingsOf(
			this.#db,
			unread.map((computer) => computer.id),
		).forEach((bookings, index) => {
			this.#read.set(unread[index] as Machine, { bookings, holds: bookings.holds.filter(matters) });
		});
		return this;
	}

	holdsOn(computer: Machine): Hold[] {
		return this.#read.get(computer)?.holds ?? this.read([computer]).holdsOn(computer);
	}

	/** The holds of a user, or those of an image, on whichever computer. */
	holdsOf(owner: "user" | "image", id: number): Hold[] {
		const query = owner === "user" ? holdsOfUser : holdsOfImage;
		const read = (): Hold[] => query(this.#db).all({ id, ...this.#reach });
		return remembered(this.#lists, `${owner} ${id}`, () => read().filter((hold) => !this.ignores(hold)));
	}

	get maintenance(): MaintenanceWindow[] {
		this.#maintenance ??= maintenanceWithin(this.#db).all({ ...this.window });
		return this.#maintenance;
	}

	/** The maintenance that rules out a new hold. None may start in it, and only a server always runs through. */
	maintenanceAgainst(period: Period, isServer = false): MaintenanceWindow | undefined {
		return this.maintenance.find(
			(window) => overlaps(window, period) && (window.start <= period.start || !(window.letsRun || isServer)),
		);
	}

	openingHours({ schedule }: Machine): Period[] {
		return schedule ? remembered(this.#hours, schedule, () => openPeriods(schedule, this.window)) : [];
	}

	/** Whether a computer's schedule covers all that is still to come of a period. */
	isOpen({ schedule }: Machine, period: Period): boolean {
		if (!schedule) return false;
		const last = this.#lastOpen.get(schedule);
		if (last?.period.start === period.start && last.period.end === period.end) return last.isOpen;
		const isOpen = isOpenThroughout(schedule, { start: Math.max(period.start, this.now), end: period.end });
		this.#lastOpen.set(schedule, { period, isOpen });
		return isOpen;
	}

	/** The holds on a computer that overlap a period, or lie within the host's gap of it. */
	obstacles(computer: Machine, period: Period): Hold[] {
		return this.holdsOn(computer).filter((hold) => overlaps(hold, period, gapOf(computer)));
	}

	/** A user's own reservations that overlap a period, which count towards their limit. */
	heldBy(userId: number, period: Period): Hold[] {
		return this.holdsOf("user", userId).filter((hold) => hold.leadId === null && overlaps(hold, period));
	}

	/** The earliest start that its last user leaves room for. While their seat is still on it, that is not now. */
	clearFrom(computer: Machine): Instant {
		const use = this.#useOf(computer);
		const afterGap = use.vacatedAt + gapOf(computer);
		return use.reservationId ? Math.max(afterGap, this.now + 1) : afterGap;
	}

	/** Whether a computer would do for a period, if no other hold were in the way. */
	isUsable(computer: Machine, period: Period): boolean {
		return this.clearFrom(computer) <= Math.max(period.start, this.now) && this.isOpen(computer, period);
	}

	isFree(computer: Machine, period: Period): boolean {
		const gap = gapOf(computer);
		return !this.holdsOn(computer).some((hold) => overlaps(hold, period, gap)) && this.isUsable(computer, period);
	}

	usable(candidates: Machine[], period: Period): Machine[] {
		this.read(candidates);
		return candidates.filter((computer) => this.isUsable(computer, period));
	}

	free(candidates: Machine[], period: Period): Machine[] {
		this.read(candidates);
		return candidates.filter((computer) => this.isFree(computer, period));
	}

	/**
	 * The first free one of `candidates`. For a start now, one with a warm seat of this revision goes first.
	 * One with any other spare comes after the empty ones, and those that have been failing come last.
	 */
	bestFree(candidates: Machine[], period: Period, revisionId?: number): Machine | undefined {
		const drawback = (computer: Machine): number => {
			const use = this.#useOf(computer);
			const hasSpare = use.phase !== null && use.reservationId === null;
			const isWarm = hasSpare && use.revisionId === revisionId && period.start <= this.now;
			if (isWarm && use.phase !== "stopping") return use.phase === "running" ? -2 : -1;
			return 2 * use.recentFailures + (hasSpare ? 1 : 0);
		};
		this.read(candidates);
		let best: Machine | undefined;
		for (const computer of candidates) {
			if ((!best || drawback(computer) < drawback(best)) && this.isFree(computer, period)) best = computer;
		}
		return best;
	}

	/** How many more reservations of an image its cap allows in a period. */
	roomUnderCap(image: Pick<Image, "id" | "maxConcurrent">, period: Period): number {
		if (image.maxConcurrent === null) return Infinity;
		const touching = this.holdsOf("image", image.id).filter((hold) =>
			overlaps(hold, period, gapOf(this.rules.computers.get(hold.computerId) as Machine)),
		);
		return Math.max(0, image.maxConcurrent - touching.length);
	}

	#useOf(computer: Machine): Bookings {
		return this.#read.get(computer)?.bookings ?? this.read([computer]).#useOf(computer);
	}
}
