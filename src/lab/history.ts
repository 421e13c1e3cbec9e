import { and, desc, eq, isNotNull, isNull } from "drizzle-orm";
import { type Image, type Reservation, reservations } from "../db/schema/index.js";
import { isOver } from "./endings.js";
import { type Authority, found } from "./manage/authority.js";
import { fetchPage, mapPage, type PageChoice, type Paged } from "./paging.js";

/** A reservation that is over. Its `ending` may be recorded a moment after that. */
export type PastReservation = Reservation & { image: Image };

const withImage = ({ rules }: Authority, reservation: Reservation): PastReservation => ({
	...reservation,
	image: rules.images.get(reservation.imageId) as Image,
});

/** Someone's own reservations that have ended, the latest first. */
export function pastReservations(by: Authority, page: PageChoice): Paged<PastReservation> {
	const query = by.db
		.select()
		.from(reservations)
		.where(and(eq(reservations.userId, by.actor.id), isNotNull(reservations.endedAt), isNull(reservations.leadId)))
		.orderBy(desc(reservations.endedAt), desc(reservations.id));
	return mapPage(fetchPage(query, page), (row) => withImage(by, row));
}

/** One of someone's own reservations that is over. Throws if there is none such. */
export function pastReservation(by: Authority, id: number): PastReservation {
	const own = and(eq(reservations.id, id), eq(reservations.userId, by.actor.id));
	const row = by.db.select().from(reservations).where(own).get();
	return withImage(by, found(row && isOver(row, by.core.clock.now()) ? row : undefined));
}
