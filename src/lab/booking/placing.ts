import type { Reservation } from "../../db/schema/index.js";
import type { ErrorCode } from "../../errors/catalogue.js";
import { MINUTE, minutesIn, NO_END, type Period, periodOf, SECOND, WEEK } from "../../time/clock.js";
import { giveUpSeat, heldComputers, heldFor } from "../blocks/held-seats.js";
import { type Lesson, lessonsOf } from "../blocks/lessons.js";
import type { LabCore } from "../core.js";
import type { Machine } from "../rulebook.js";
import { Calendar, partOf } from "./calendar.js";
import { inService } from "./eligibility.js";
import { nearestTimes } from "./nearest-times.js";
import type { Refusal, Timing } from "./refusal.js";
import { findRoom, type Room } from "./reseating.js";
import type { Circumstances, Terms } from "./terms.js";
import { type Part, vacancies } from "./vacancies.js";

/** A start this recent means now: filling in a form takes a moment. */
const GRACE = 5 * MINUTE;
/** How far on each side of a refused time to look for others. */
const SEARCH_RANGE = 2 * WEEK;

/** Where and when a reservation goes. */
export interface Placement {
	period: Period;
	room: Room;
	/** The lesson whose seat it takes. */
	blockTimeId: number | null;
}

interface Wishes extends Circumstances {
	/** A warm seat of this revision is preferred. */
	revisionId?: number;
	/** The reservation that is being moved. */
	from?: Reservation;
}

/** Finds the computers and the period for a reservation, or refuses with the nearest times that fit. */
export function place(core: LabCore, terms: Terms, { start: asked, minutes }: Timing, wishes: Wishes): Placement {
	const now = core.clock.now();
	const start = asked === "now" ? now : Math.max(asked, now);
	// The clock moves on while a request is served. That must not push an end past the one that was meant.
	const meant = asked !== "now" && (wishes.namesEnd || now - asked < SECOND) ? asked : start;
	const period = { start, end: Math.min(Math.round(periodOf(meant, minutes).end), NO_END) };
	const own = partOf(wishes.id);
	const held = wishes.forItsEditor || wishes.isServer ? undefined : takeHeldSeat(core, terms, period, wishes);
	const calendar = new Calendar(core, terms.rights.rules, period, own);
	const refusal = (code: ErrorCode): Refusal => {
		const refused = terms.refusal(
			code,
			calendar,
			period,
			code === "too-far-ahead" ? [] : alternatives(core, terms, period, wishes),
		);
		const isOrdinary = !wishes.isServer && !wishes.lesson && minutes <= terms.ordinaryMinutes;
		if (code === "full" && isOrdinary) refused.waitFor = { start: asked, minutes: Math.ceil(minutes) };
		return refused;
	};

	const [main, ...further] = terms.parts;
	const parts = [{ ...main, computers: [...new Set([...(held?.computers ?? []), ...main.computers])] }, ...further];
	if (parts.some(({ computers }) => computers.length === 0)) {
		const isBusy = calendar.heldBy(terms.rights.user.id, period).length >= terms.limits.atOnce;
		throw terms.refusal(isBusy ? "too-many" : "no-computers", calendar, period, []);
	}
	if (period.end <= now || (asked !== "now" && asked < now - GRACE)) throw refusal("in-the-past");
	if (start > Math.max(now, terms.latestStart)) throw refusal("too-far-ahead");
	if (minutes > terms.limits.initialMinutes) throw refusal("too-long");
	const obstacle = terms.obstacle(calendar, period, parts, held?.lesson);
	if (obstacle) throw refusal(obstacle);

	const usable = ({ computers }: Part): Machine[] => calendar.usable(computers, period);
	const room =
		onFreeComputers(calendar, held ? [{ ...main, computers: held.computers }, ...further] : parts, period, wishes) ??
		findRoom(
			core,
			parts.map((part) => ({ ...period, computers: usable(part) })),
			own,
		);
	if (!room) throw refusal("full");
	return { period, room, blockTimeId: (held?.lesson ?? wishes.lesson)?.id ?? null };
}

function onFreeComputers(calendar: Calendar, parts: Part[], period: Period, { revisionId }: Wishes): Room | undefined {
	const computers: Machine[] = [];
	for (const part of parts) {
		const others = part.computers.filter((computer) => !computers.includes(computer));
		const computer = calendar.bestFree(others, period, revisionId);
		if (!computer) return undefined;
		computers.push(computer);
	}
	return { computers, moves: [] };
}

/** A member whose reservation overlaps a lesson gets one of its seats first. A refusal rolls that back. */
function takeHeldSeat(
	core: LabCore,
	{ rights, image }: Terms,
	period: Period,
	{ id, from, revisionId, lesson: chosen }: Wishes,
): { lesson: Lesson; computers: Machine[] } | undefined {
	const lessons = chosen
		? [chosen]
		: lessonsOf(core.db, rights, period).filter(({ block }) => block.imageId === image.id);
	const kept = from && lessons.find((lesson) => lesson.id === from.blockTimeId);
	if (kept)
		return { lesson: kept, computers: [rights.rules.computers.get(from.computerId) as Machine].filter(inService) };

	const lesson = lessons.find(({ held, reservationId }) => held > 0 && reservationId === null);
	if (!lesson) return undefined;
	const [isOwn, isHeld] = [partOf(id), heldFor(lesson.id)];
	const calendar = new Calendar(core, rights.rules, period, (hold) => isOwn(hold) || isHeld(hold));
	const all = heldComputers(core, lesson.id);
	const computer = calendar.bestFree(all.filter(inService), period, revisionId) ?? (all[0] as Machine);
	giveUpSeat(core, lesson.id, computer.id);
	return { lesson, computers: [computer].filter(inService) };
}

function alternatives(
	core: LabCore,
	terms: Terms,
	wanted: Period,
	{ id, lesson, offersNothingElse }: Wishes,
): Timing[] {
	const minutes = Math.min(minutesIn(wanted), terms.limits.initialMinutes);
	if (minutes <= 0) return [];
	if (lesson || offersNothingElse || minutes * MINUTE > 52 * WEEK) return [];
	const start = Math.max(core.clock.now(), wanted.start - SEARCH_RANGE);
	const latest = Math.min(wanted.start + SEARCH_RANGE, terms.latestStart);
	const calendar = new Calendar(core, terms.rights.rules, { start, end: periodOf(latest, minutes).end }, partOf(id));
	const computers = [...new Set(terms.parts.flatMap((part) => part.computers))];
	calendar.read(computers);

	const hasRoom = (period: Period): boolean =>
		terms.parts.length > 1
			? vacancies(calendar, terms.parts, period) > 0
			: computers.some((computer) => calendar.isFree(computer, period));
	const fits = (period: Period): boolean => hasRoom(period) && !terms.obstacle(calendar, period);
	const capped = terms.parts.filter(({ image }) => image.maxConcurrent !== null);
	const alsoAround = [
		...calendar.holdsOf("user", terms.rights.user.id),
		...capped.flatMap(({ image }) => calendar.holdsOf("image", image.id)),
		...calendar.maintenance,
		...terms.quotaWeeksIn(calendar.window),
	];
	return nearestTimes({ calendar, computers, alsoAround, fits }, Math.max(wanted.start, start), minutes);
}
