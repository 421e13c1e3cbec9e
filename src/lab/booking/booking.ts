import { eq, sql } from "drizzle-orm";
import { placeholders } from "../../db/conditions.js";
import { prepared } from "../../db/connection.js";
import { blockTimes, type Image, type Reservation, reservations } from "../../db/schema/index.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import { type Instant, MINUTE, minutesIn, overlaps, type Period } from "../../time/clock.js";
import { duration } from "../../time/words.js";
import { returnSeat } from "../blocks/class-upkeep.js";
import { heldFor } from "../blocks/held-seats.js";
import { lessonsOf } from "../blocks/lessons.js";
import type { LabCore } from "../core.js";
import type { Rights } from "../privileges/rights.js";
import type { Machine } from "../rulebook.js";
import { productionRevision } from "../seating/plans.js";
import { Calendar, gapOf, partOf } from "./calendar.js";
import { inService } from "./eligibility.js";
import { type Limits, lengthsUpTo, usualMinutes } from "./limits.js";
import { allMachinesOf } from "./machines-of.js";
import { place } from "./placing.js";
import { Refusal, type Timing } from "./refusal.js";
import { findRoom, relocate } from "./reseating.js";
import { type Booker, type Circumstances, Terms } from "./terms.js";
import { type Part, vacancies } from "./vacancies.js";

/** What a new reservation may say besides its user, image, time and computer. */
export type Particulars = Partial<
	Pick<Reservation, "revisionId" | "purpose" | "unattended" | "name" | "adminGroupId" | "loginGroupId">
>;

/** How many could reserve for a period, and what would keep this user from it. */
export interface Outlook {
	free: number;
	obstacle?: ErrorCode | undefined;
}

const COLUMNS = [
	...(["userId", "imageId", "revisionId", "computerId", "start", "end", "createdAt", "purpose", "name"] as const),
	...(["leadId", "blockTimeId", "adminGroupId", "loginGroupId", "unattended"] as const),
];

const insertion = prepared((db) =>
	db
		.insert(reservations)
		.values(placeholders(...COLUMNS))
		.returning(),
);

const ORDINARY = { purpose: "use", name: "", adminGroupId: null, loginGroupId: null, leadId: null } as const;

/** The rules for one user booking one image. Its changes belong within a write: they may move other reservations. */
export class Booking {
	readonly image: Image;
	readonly limits: Limits;
	readonly rights: Rights;
	readonly #terms: Terms;

	/** Refuses a user who may not reserve the image. */
	constructor(
		private readonly core: LabCore,
		private readonly user: Booker,
		imageId: number,
		private readonly circumstances: Circumstances = {},
	) {
		this.#terms = new Terms(core, user, imageId, circumstances);
		this.image = this.#terms.image;
		this.rights = this.#terms.rights;
		this.limits = this.#terms.limits;
	}

	/** The length of a reservation for which none is chosen. */
	get usualMinutes(): number {
		return usualMinutes(this.core.settings, this.limits);
	}

	/** Books all the image's machines, or refuses with the nearest times that fit. */
	book(timing: Timing, particulars: Particulars = {}): Reservation {
		const { db, clock } = this.core;
		const revisionOf = ({ id }: Image): number => {
			const revision = productionRevision(db, id);
			if (!revision) throw new Refusal("no-computers", "This environment has no version in production.");
			return revision.id;
		};
		const revisionId = particulars.revisionId ?? revisionOf(this.image);
		const { period, room, blockTimeId } = place(this.core, this.#terms, timing, { ...this.circumstances, revisionId });
		relocate(this.core, room.moves);

		const unattended = particulars.unattended || this.image.unattended || particulars.purpose === "server";
		const shared = { ...ORDINARY, ...particulars, ...period, userId: this.user.id, createdAt: clock.now() };
		const [computer, ...others] = room.computers as [Machine, ...Machine[]];
		const main = { imageId: this.image.id, revisionId, computerId: computer.id, blockTimeId, unattended };
		const lead = insertion(db).get({ ...shared, ...main });
		this.#terms.parts.slice(1).forEach(({ image }, index) => {
			const part = { imageId: image.id, revisionId: revisionOf(image), computerId: others[index]?.id };
			insertion(db).get({ ...shared, ...part, leadId: lead.id, blockTimeId: null, unattended: true });
		});
		return lead;
	}

	/** Gives a reservation that has not started another time. */
	move(reservation: Reservation, timing: Timing): void {
		const { core } = this;
		const rows = this.#rowsOf(reservation);
		const known = this.#terms.parts;
		if (rows.length !== known.length || rows.some((row, index) => row.imageId !== known[index]?.image.id)) {
			throw new Refusal("no-computers", "This environment now has other machines. Cancel, and reserve it again.");
		}
		const { period, room, blockTimeId } = place(core, this.#terms, timing, {
			...this.circumstances,
			from: reservation,
		});
		const changes = rows.map(({ id, leadId }, index) => ({
			...{ id, ...period, computerId: (room.computers[index] as Machine).id },
			blockTimeId: leadId === null ? blockTimeId : null,
		}));
		relocate(core, room.moves, changes);
		if (reservation.blockTimeId !== null && reservation.blockTimeId !== blockTimeId) {
			returnSeat(core, reservation.blockTimeId);
		}
	}

	/** Adds time on the same computers and gives the new end, or refuses with shorter extensions that fit. */
	prolong(reservation: Reservation, minutes: number): Instant {
		const { core } = this;
		const { rules } = this.#terms.rights;
		const rows = this.#rowsOf(reservation);
		const computers = rows.map(({ computerId }) => rules.computers.get(computerId) as Machine);
		const parts = rows.map(
			({ imageId }, index): Part => ({
				image: rules.images.get(imageId) as Image,
				computers: computers.slice(index, index + 1),
			}),
		);
		const most = mostExtension(this.limits, reservation);
		const added = (length: number): Period => ({
			start: reservation.end,
			end: Math.round(reservation.end + length * MINUTE),
		});
		const own = partOf(reservation.leadId ?? reservation.id);
		const calendar = new Calendar(core, rules, added(Math.min(minutes, most)), own);
		const lesson = core.db
			.select()
			.from(blockTimes)
			.where(eq(blockTimes.id, reservation.blockTimeId ?? 0))
			.get();
		const obstacleTo = (length: number): ErrorCode | undefined => {
			const whole = { start: reservation.start, end: added(length).end };
			// A class that is extended as a whole was under the cap as a whole.
			const withinLesson = lesson && whole.end <= lesson.end;
			const capped = withinLesson
				? parts.map((part) => ({ ...part, image: { ...part.image, maxConcurrent: null } }))
				: parts;
			return this.#terms.obstacleToAdding(calendar, capped, whole, added(length), lesson);
		};
		const fits = (length: number): boolean =>
			!obstacleTo(length) && computers.every((computer) => calendar.obstacles(computer, added(length)).length === 0);
		const shorter = (): Timing[] =>
			lengthsUpTo(Math.min(minutes, most))
				.filter(fits)
				.slice(-2)
				.map((length) => ({ start: reservation.end, minutes: length }));

		if (!computers.every(inService)) throw new Refusal("no-computers", "Your computer is being taken out of use.");
		if (minutes > most) {
			const detail = most > 0 ? `You can add up to ${duration(most)}.` : "It cannot be extended any further.";
			throw new Refusal("too-long", detail, shorter());
		}
		const obstacle = obstacleTo(minutes);
		if (obstacle) throw this.#terms.refusal(obstacle, calendar, added(minutes), shorter());

		const { end } = added(minutes);
		const needs = computers.map((computer) => ({ start: reservation.start, end, computers: [computer] }));
		const room = fits(minutes) ? { moves: [] } : findRoom(core, needs, own);
		if (!room) {
			const limits = computers.flatMap((one) =>
				calendar.obstacles(one, added(minutes)).map(({ start }) => start - gapOf(one)),
			);
			const left = Math.max(0, Math.floor((Math.min(...limits) - reservation.end) / MINUTE));
			throw new Refusal("full", "Someone else has your computer next, and no other is free for them.", shorter(), left);
		}
		relocate(
			core,
			room.moves,
			rows.map(({ id, computerId }) => ({ id, computerId, end })),
		);
		return end;
	}

	/** Tells, for any period within a window, how many seats are free with nobody moved. Those of their classes count. */
	survey(window: Period): (period: Period) => Outlook {
		const terms = this.#terms;
		const lessons = lessonsOf(this.core.db, terms.rights, window).filter(
			({ block, held, reservationId }) => block.imageId === this.image.id && held > 0 && reservationId === null,
		);
		const calendar = new Calendar(this.core, terms.rights.rules, window, heldFor(...lessons.map(({ id }) => id)));
		return (period) => {
			const lesson = lessons.find((one) => overlaps(one, period));
			const obstacle = terms.obstacle(calendar, period, terms.parts, lesson);
			const isShut = calendar.maintenanceAgainst(period) !== undefined;
			const free = isShut ? 0 : Math.max(vacancies(calendar, terms.parts, period), lesson && !obstacle ? 1 : 0);
			if (terms.parts.some(({ computers }) => computers.length === 0) && !lesson)
				return { free, obstacle: "no-computers" };
			if (period.start > terms.latestStart) return { free, obstacle: "too-far-ahead" };
			return { free, obstacle: obstacle ?? (free === 0 ? "full" : undefined) };
		};
	}

	/** A reservation, followed by its further machines. */
	#rowsOf(reservation: Reservation): Reservation[] {
		return this.core.db
			.select()
			.from(reservations)
			.where(allMachinesOf(reservation))
			.orderBy(sql`lead_id is not null`, reservations.id)
			.all();
	}
}

/** The most minutes that one extension may add to a reservation. */
export function mostExtension(limits: Limits, reservation: Period): number {
	return Math.max(0, Math.min(limits.extensionMinutes, limits.totalMinutes - minutesIn(reservation)));
}
