import { and, eq, getTableColumns, gt, isNull, ne, sql } from "drizzle-orm";
import { fixed } from "../db/conditions.js";
import { prepared } from "../db/connection.js";
import {
	type Ending,
	type FailureKind,
	type Image,
	type Reservation,
	reservations,
	seats,
	type User,
} from "../db/schema/index.js";
import type { SeatPlan } from "../machines/provisioner.js";
import { HOUR, type Instant, MINUTE, NO_END, type Period } from "../time/clock.js";
import { mostExtension } from "./booking/booking.js";
import { inService } from "./booking/eligibility.js";
import { ANY_LENGTH, lengthsUpTo, limitsFor } from "./booking/limits.js";
import type { LabCore } from "./core.js";
import { isOver } from "./endings.js";
import { Rights } from "./privileges/rights.js";
import { type Role, roleIn } from "./reservation-roles.js";
import type { Machine } from "./rulebook.js";
import { keepsHome } from "./seating/plans.js";
import { type Progress, progressOf } from "./seating/progress.js";

/** A reservation as its user sees it. */
export interface ReservationSummary extends Period {
	id: number;
	image: Image;
	status: "scheduled" | "starting" | "ready" | "in use";
	purpose: Reservation["purpose"];
	/** A server's. */
	name: string;
	role: Role;
	adminGroupId: number | null;
	loginGroupId: number | null;
	/** For a further machine: the reservation of the main one. */
	leadId: number | null;
	/** Its further machines. */
	parts: ReservationSummary[];
	/** Whether it lasts with nobody connected. */
	unattended: boolean;
	/** The class that it is a seat in. */
	className: string | null;
	/** The number of its revision. */
	revision: number;
	/** What has last happened to its seat, out of the ordinary. */
	setback: { kind: FailureKind; detail: string } | null;
	/** Whether its computer has been taken out of use, with no other to move it to so far. */
	stranded: boolean;
	/** Whether the host of its running seat has stopped answering. */
	unreachable: boolean;
	/** What it is waiting for, while it is starting. */
	progress: Progress | undefined;
	/** It is released at this time unless they connect. */
	connectBy: Instant | null;
	/** Set while nobody is connected any longer: it is released at this time unless they come back. */
	idleUntil: Instant | null;
	/** Whether its end is near enough to warn of. */
	endsSoon: boolean;
	/** The size of its home, if that is kept. */
	homeMb: number | null;
	/** What of that home is not saved, or did not come back. */
	homeProblem: string | null;
	/** Whether Carrel only books the computer, and so wipes nothing. */
	bookingOnly: boolean;
	/** The extensions that their limits allow, in minutes. */
	extensions: number[];
}

export interface Agenda {
	live: ReservationSummary[];
	/** `detail` tells staff why a revision that they tried did not start. */
	lapsed: { id: number; image: Image; ending: Ending; start: Instant; endedAt: Instant; detail: string | null }[];
}

const LAPSE_SHOWN_FOR = 12 * HOUR;

const ofUser = eq(reservations.userId, sql.placeholder("userId"));

const groups = sql`(select value from json_each(${sql.placeholder("groups")}))`;

const liveOfUser = prepared((db) =>
	db
		.select({
			...getTableColumns(reservations),
			revision: sql<number>`(select number from image_revisions where id = reservations.revision_id)`,
			setback: sql`(select json_object('kind', kind, 'detail', detail) from seat_failures
				where reservation_id = reservations.id order by kind = 'start', id desc limit 1)`.mapWith(JSON.parse),
			className: sql<string | null>`(select name from blocks
				where id = (select block_id from block_times where id = reservations.block_time_id))`,
			homeProblem: sql<string | null>`(select problem from homes
				where user_id = reservations.user_id and image_id = reservations.image_id)`,
			seat: { id: seats.id, phase: seats.phase, task: seats.task, plan: seats.plan },
		})
		.from(reservations)
		.leftJoin(seats, and(eq(seats.reservationId, reservations.id), ne(seats.phase, "stopping")))
		.where(sql`reservations.id in (
			select id from reservations indexed by reservations_user where user_id = ${sql.placeholder("userId")} and ended_at is null
			union all select id from reservations indexed by reservations_live_servers where purpose = 'server' and ended_at is null
				and (admin_group_id in ${groups} or login_group_id in ${groups}))`)
		.orderBy(reservations.start, reservations.id),
);

const endedOfUser = prepared((db) =>
	db
		.select({
			...getTableColumns(reservations),
			detail: sql<string | null>`(select detail from seat_failures
				where reservation_id = reservations.id and purpose in ('trial', 'capture') and ending = 'failed' order by id desc limit 1)`,
		})
		.from(reservations)
		.where(and(ofUser, isNull(reservations.leadId), gt(reservations.endedAt, sql.placeholder("since"))))
		.orderBy(sql`ended_at desc, id desc`)
		.limit(fixed(1)),
);

/** A user's reservations, in the order of their starts. */
export function agendaOf({ db, clock, settings }: LabCore, user: User, rights = new Rights(db, user)): Agenda {
	const now = clock.now();
	const imageOf = ({ imageId }: { imageId: number }): Image => rights.rules.images.get(imageId) as Image;

	const machines = liveOfUser(db)
		.all({ userId: user.id, groups: JSON.stringify(rights.groups.map(({ id }) => id)) })
		.filter((row) => !isOver(row, now))
		.map((row): ReservationSummary => {
			const { id, start, end, purpose, revision, setback, connectBy, idleUntil, seat } = row;
			const { name, leadId, adminGroupId, loginGroupId, unattended, className } = row;
			const image = imageOf(row);
			const role = roleIn(row, user, () => rights) as Role;
			const limits = { ...limitsFor(rights, image, settings.limits), ...(purpose === "server" && ANY_LENGTH) };
			const mayExtend = role !== "login" && leadId === null && end !== NO_END;
			const computer = rights.rules.computers.get(row.computerId) as Machine;
			const waiting = start > now ? "scheduled" : "starting";
			const isAwaited = connectBy !== null || (unattended && row.connectedAt === null);
			const status = row.readyAt === null || seat?.task ? waiting : isAwaited ? "ready" : "in use";
			const bookingOnly = computer.host.backend === "booking";
			const usualHome = bookingOnly || !keepsHome(row) ? null : image.homeMb;
			return {
				...{ id, start, end, image, purpose, revision, setback, status, bookingOnly },
				...{ name, role, leadId, adminGroupId, loginGroupId, unattended, className, parts: [] },
				unreachable: row.readyAt !== null && (computer.problem ?? computer.host.problem) !== null,
				progress: status === "starting" ? progressOf(db, computer, seat) : undefined,
				idleUntil: idleUntil !== null && idleUntil < end ? idleUntil : null,
				endsSoon: row.readyAt !== null && end - now <= settings.seats.warn_minutes * MINUTE,
				homeProblem: keepsHome(row) ? row.homeProblem : null,
				homeMb: seat ? (seat.plan as SeatPlan).homeMb : usualHome,
				stranded: start > now && !inService(computer),
				connectBy: connectBy !== null && connectBy < end ? connectBy : null,
				extensions: mayExtend ? lengthsUpTo(mostExtension(limits, row)) : [],
			};
		});
	const live = machines
		.filter(({ leadId }) => leadId === null)
		.map((lead) => ({ ...lead, parts: machines.filter(({ leadId }) => leadId === lead.id) }));

	// Only the latest ending needs explaining, and only until they have started something new.
	const lapsed = endedOfUser(db)
		.all({ userId: user.id, since: now - LAPSE_SHOWN_FOR })
		.filter(({ ending }) => ending !== "released" && ending !== "cancelled")
		.map((row) => ({
			id: row.id,
			detail: row.detail,
			start: row.start,
			image: imageOf(row),
			ending: row.ending as Ending,
			endedAt: row.endedAt as Instant,
		}))
		.filter(({ endedAt }) => !live.some(({ start }) => start >= endedAt && start <= now));
	return { live, lapsed };
}

/** Whether it is only the user's limits that keep them from extending a reservation. */
export function isAtLimit({ extensions, role, leadId, end }: ReservationSummary): boolean {
	return extensions.length === 0 && role !== "login" && leadId === null && end !== NO_END;
}
