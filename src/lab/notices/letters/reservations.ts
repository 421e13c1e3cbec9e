import { eq } from "drizzle-orm";
import { type Reservation, reservations } from "../../../db/schema/index.js";
import type { News } from "../../../notify/news.js";
import { MINUTE } from "../../../time/clock.js";
import { isOver } from "../../endings.js";
import { rulebookOf } from "../../rulebook.js";
import { type Desk, type Draft, dated } from "./draft.js";

/** Whoever gets their seat this soon after asking for it is still looking at the page. */
const AT_ONCE = MINUTE;

/** News of a reservation as it stands now, unless that news no longer helps. */
export function aboutReservation(desk: Desk, news: Extract<News, { reservationId: number }>): Draft | undefined {
	const { core, time, links } = desk;
	const reservation = core.db.select().from(reservations).where(eq(reservations.id, news.reservationId)).get();
	if (!reservation || reservation.leadId !== null || isStale(reservation, news, time.now)) return undefined;
	const name = reservation.name || rulebookOf(core.db).images.get(reservation.imageId)?.prettyname;
	const when = dated(time, reservation);
	const deadline =
		reservation.connectBy !== null &&
		`Connect by ${time.moment(reservation.connectBy, reservation.start)}, or the seat goes to someone else.`;

	switch (news.kind) {
		case "ready":
			return {
				subject: `${name} is ready`,
				paragraphs: [`Your seat for ${name} is ready. You have it from ${when}.`, deadline, links.home],
			};
		case "from waitlist":
			return {
				subject: `You have a seat for ${name}`,
				paragraphs: [
					`Your wait is over: ${name} is reserved for you from ${when}.`,
					deadline || "Connect soon after it is ready, or the seat goes to someone else.",
					"If you no longer need it, please end it, so that the next in line can have it.",
					links.home,
				],
			};
		case "ending soon":
			return {
				subject: `${name} ends soon`,
				paragraphs: [
					`Your reservation of ${name} ends on ${time.stamp(reservation.end)}.`,
					"Save your work before then, or see whether you can extend it:",
					links.home,
				],
			};
		case "reservation moved":
			return {
				subject: `Your reservation of ${name} has changed`,
				paragraphs: [`Your reservation of ${name} now runs from ${when}.`, news.reason, links.home],
			};
		case "reservation cancelled":
			return {
				subject: `Your reservation of ${name} is cancelled`,
				paragraphs: [
					`The lab has cancelled your reservation of ${name}, which was from ${when}.`,
					news.reason,
					"You can make another here:",
					links.home,
				],
			};
	}
}

function isStale(reservation: Reservation, news: News, now: number): boolean {
	const { end, createdAt, readyAt, connectedAt } = reservation;
	if (news.kind === "reservation cancelled") return end <= now;
	if (isOver(reservation, now)) return true;
	if (news.kind === "ending soon") return news.end !== end;
	if (news.kind === "from waitlist") return connectedAt !== null;
	return news.kind === "ready" && (connectedAt !== null || readyAt === null || readyAt - createdAt < AT_ONCE);
}
