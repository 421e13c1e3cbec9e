import { and, eq, gt, gte, isNull, lt, type SQL, type SQLWrapper } from "drizzle-orm";
import {
	blocks,
	blockTimes,
	type MaintenanceWindow,
	type Reservation,
	reservations,
	users,
} from "../../db/schema/index.js";
import type { Period } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import { userLabel } from "../manage/directory.js";
import { rulebookOf } from "../rulebook.js";

/** A reservation that is in a window's way. One that can be cut short starts before the window, which is still to come. */
export interface OverlappingReservation extends Reservation {
	user: string;
	image: string;
	canBeCutShort: boolean;
}

export interface OverlappingClass extends Period {
	id: number;
	blockId: number;
	name: string;
	seats: number;
}

/** What was booked before a window was, and would be refused now. */
export interface Overlaps {
	reservations: OverlappingReservation[];
	classes: OverlappingClass[];
}

/** Finds what is in a window's way, the earliest first. */
export function overlapsOf({ db, clock }: LabCore, window: MaintenanceWindow): Overlaps {
	const now = clock.now();
	if (window.end <= now) return { reservations: [], classes: [] };
	const inTheWay = ({ start, end }: Record<keyof Period, SQLWrapper>): SQL | undefined =>
		and(lt(start, window.end), gt(end, now), window.letsRun ? gte(start, window.start) : gt(end, window.start));
	const { images } = rulebookOf(db);
	const { id, blockId, start, end } = blockTimes;
	return {
		reservations: db
			.select({ reservation: reservations, user: userLabel })
			.from(reservations)
			.innerJoin(users, eq(users.id, reservations.userId))
			.where(and(isNull(reservations.endedAt), isNull(reservations.leadId), inTheWay(reservations)))
			.orderBy(reservations.start, reservations.id)
			.all()
			.map(({ reservation, user }) => ({
				...{ ...reservation, user, password: null },
				image: images.get(reservation.imageId)?.prettyname ?? "",
				canBeCutShort: Math.max(reservation.start, now) < window.start,
			})),
		classes: db
			.select({ id, blockId, start, end, name: blocks.name, seats: blocks.seats })
			.from(blockTimes)
			.innerJoin(blocks, eq(blocks.id, blockId))
			.where(and(eq(blocks.status, "accepted"), eq(blockTimes.skipped, false), inTheWay(blockTimes)))
			.orderBy(start, id)
			.all(),
	};
}
