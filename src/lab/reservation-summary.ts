import { and, eq, getTableColumns, gt, isNull, sql } from "drizzle-orm";
import { prepared } from "../db/connection.js";
import { type Ending, type Image, reservations, type User } from "../db/schema/index.js";
import { HOUR, type Instant, type Period } from "../time/clock.js";
import { mostExtension } from "./booking/booking.js";
import { inService } from "./booking/eligibility.js";
import { lengthsUpTo, limitsFor } from "./booking/limits.js";
import type { LabCore } from "./core.js";
import { isOver } from "./endings.js";
import { Rights } from "./privileges/rights.js";
import type { Machine } from "./rulebook.js";

/** A reservation as its user sees it. */
export interface ReservationSummary extends Period {
	id: number;
	image: Image;
	status: "scheduled" | "starting" | "ready" | "in use";
	/** What has gone wrong since it began: a seat that would not start, that vanished, or that staff had rebuilt. */
	setback: "start" | "lost" | "reload" | null;
	/** Whether its computer has been taken out of use, with no other to move it to so far. */
	stranded: boolean;
	/** Whether a seat is being built. If not, a starting reservation is waiting for its computer. */
	building: boolean;
	/** It is released at this time unless they connect. */
	connectBy: Instant | null;
	/** Whether Carrel only books the computer, and so wipes nothing. */
	bookingOnly: boolean;
	/** The extensions that their limits allow, in minutes. */
	extensions: number[];
}

export interface Agenda {
	live: ReservationSummary[];
	lapsed: { id: number; image: Image; ending: Ending; endedAt: Instant }[];
}

const LAPSE_SHOWN_FOR = 12 * HOUR;

const ofUser = eq(reservations.userId, sql.placeholder("userId"));

const liveOfUser = prepared((db) =>
	db
		.select({
			...getTableColumns(reservations),
			setback: sql<ReservationSummary["setback"]>`(
				select kind from seat_failures where reservation_id = reservations.id order by kind = 'start', id desc limit 1)`,
			building: sql`exists (select 1 from seats where reservation_id = reservations.id and phase = 'starting')`.mapWith(
				Boolean,
			),
			seatless: sql`not exists (select 1 from seats where computer_id = reservations.computer_id)`.mapWith(Boolean),
		})
		.from(reservations)
		.where(and(ofUser, isNull(reservations.endedAt)))
		.orderBy(reservations.start),
);

const endedOfUser = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(and(ofUser, gt(reservations.endedAt, sql.placeholder("since"))))
		.orderBy(sql`ended_at desc, id desc`)
		.limit(1),
);

/** A user's reservations, in the order of their starts. */
export function agendaOf({ db, clock, settings }: LabCore, user: User): Agenda {
	const now = clock.now();
	const rights = new Rights(db, user);
	const imageOf = ({ imageId }: { imageId: number }): Image => rights.rules.images.get(imageId) as Image;

	const live = liveOfUser(db)
		.all({ userId: user.id })
		.filter((row) => !isOver(row, now))
		.map((row): ReservationSummary => {
			const { id, start, end, setback, connectBy } = row;
			const image = imageOf(row);
			const computer = rights.rules.computers.get(row.computerId) as Machine;
			const waiting = start > now ? "scheduled" : "starting";
			return {
				id,
				start,
				end,
				image,
				setback,
				stranded: start > now && !inService(computer),
				status: row.readyAt === null ? waiting : connectBy === null ? "in use" : "ready",
				building: row.building || row.seatless,
				connectBy: connectBy !== null && connectBy < end ? connectBy : null,
				bookingOnly: computer.host.backend === "booking",
				extensions: lengthsUpTo(mostExtension(limitsFor(rights, image, settings.limits), row)),
			};
		});

	// Only the latest ending needs explaining, and only until they have started something new.
	const lapsed = endedOfUser(db)
		.all({ userId: user.id, since: now - LAPSE_SHOWN_FOR })
		.filter(({ ending }) => ending !== "released" && ending !== "cancelled")
		.map((row) => ({ id: row.id, image: imageOf(row), ending: row.ending as Ending, endedAt: row.endedAt as Instant }))
		.filter(({ endedAt }) => !live.some(({ start }) => start >= endedAt && start <= now));
	return { live, lapsed };
}
