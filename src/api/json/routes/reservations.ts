import { z } from "zod";
import { CarrelError } from "../../../errors/carrel-error.js";
import type { ErrorCode } from "../../../errors/catalogue.js";
import type { Timing } from "../../../lab/booking/refusal.js";
import { pastReservation, pastReservations } from "../../../lab/history.js";
import * as paged from "../../../lab/paging.js";
import { type Instant, MINUTE, NO_END } from "../../../time/clock.js";
import { type Call, route, type Topic } from "../route.js";
import { endTime, id, line, listed, minutes, named, pageOf, paging, time } from "../values.js";
import { connect } from "./connection.js";
import { live, past, reservation, type ShownReservation } from "./reservation-shape.js";

/** Why more time, or another time, can be refused. */
export const NO_ROOM: ErrorCode[] = [
	"no-computers",
	"too-long",
	"too-many",
	"over-quota",
	"maintenance",
	"closed",
	"full",
];

/** Why a booking can be refused. */
export const REFUSALS: ErrorCode[] = ["no-right", "in-the-past", "too-far-ahead", ...NO_ROOM];

const server = z.strictObject({
	name: line().min(1),
	adminGroupId: id.nullable().default(null).describe("Its members may connect, and also restart, extend and end it."),
	loginGroupId: id.nullable().default(null).describe("Its members may connect."),
});

const newReservation = named(
	"NewReservation",
	z
		.strictObject({
			imageId: id,
			start: time.optional().describe("The default is now."),
			minutes: minutes.optional().describe("The default is the usual length."),
			end: endTime.optional().describe("In place of minutes. Null is for a server that has none."),
			unattended: z.boolean().optional().describe("To last even if nobody connects. It needs that permission."),
			server: server.optional().describe("Makes it a server, which has a name and can be shared."),
		})
		.refine((asked) => asked.minutes === undefined || asked.end === undefined, {
			path: ["end"],
			error: "Give minutes or an end, and not both",
		}),
	{ imageId: 1, minutes: 60 },
);

const reservationChanges = named(
	"ReservationChanges",
	z.strictObject({
		start: time.optional().describe("Only before it has started. Without an end, it keeps its length."),
		end: endTime.optional().describe("Earlier or later. Null takes a server's end away."),
		server: server.optional().describe("Replaces a server's name and groups."),
	}),
	{ end: "2031-03-03T11:30:00Z" },
);

/** The time to add to a reservation. */
export const extension = named("Extension", z.strictObject({ minutes }), { minutes: 30 });

function shown({ lab, staff, user }: Call<unknown>, id: number): ShownReservation {
	const summary = lab.reservations.find(user, id);
	return summary ? live(summary) : past(pastReservation(staff.by, id));
}

/** The timing of a reservation from `start` to an end that was named. */
function until(start: Instant, end: Instant): Timing & { namesEnd: true } {
	if (end - start < MINUTE) {
		throw new CarrelError("invalid-input", "The end must be at least a minute after the start", { field: "end" });
	}
	return { start, minutes: end === NO_END ? Infinity : (end - start) / MINUTE, namesEnd: true };
}

function move({ lab, user }: Call<unknown>, id: number, start: Instant, end: Instant | undefined): void {
	const present = lab.reservations.get(user, id);
	const sameLength = present.end === NO_END ? NO_END : start + present.end - present.start;
	lab.reservations.reschedule(user, id, until(start, end ?? sameLength));
}

export const reservations: Topic = {
	title: "Reservations",
	about: "Your own, and the servers that are shared with you.",
	routes: [
		route({
			name: "listReservations",
			method: "GET",
			path: "/reservations",
			summary: "List your reservations",
			about: "Those that are current or to come, the nearest first.",
			query: paging.extend({ past: z.boolean().default(false).describe("List those that have ended instead.") }),
			reply: pageOf("ReservationPage", reservation),
			run: ({ lab, staff, user, query }) =>
				listed(query, (page) =>
					query.past
						? paged.mapPage(pastReservations(staff.by, page), past)
						: paged.mapPage(paged.pageOf(lab.reservations.agenda(user).live, page), live),
				),
		}),
		route({
			name: "createReservation",
			method: "POST",
			path: "/reservations",
			summary: "Book an image",
			about: "Then get the reservation every second or so until it is ready, and connect.",
			body: newReservation,
			reply: reservation,
			creates: true,
			takesKey: true,
			errors: REFUSALS,
			run(call) {
				const { imageId, end, ...order } = call.body;
				const timing = end !== undefined && until(order.start ?? call.clock.now(), end);
				return shown(call, call.lab.reservations.reserve(call.user, imageId, { ...order, ...timing }).id);
			},
		}),
		route({
			name: "getReservation",
			method: "GET",
			path: "/reservations/{id}",
			summary: "Get a reservation",
			about: "One that has ended says why.",
			reply: reservation,
			run: (call) => shown(call, call.ids.id),
		}),
		connect,
		route({
			name: "updateReservation",
			method: "PATCH",
			path: "/reservations/{id}",
			summary: "Move a reservation, or share a server",
			about: "If that is refused, it stays as it was.",
			body: reservationChanges,
			reply: reservation,
			errors: [...REFUSALS, "already-started", "reservation-over"],
			run(call) {
				const { lab, user, ids, body } = call;
				if (body.start !== undefined) move(call, ids.id, body.start, body.end);
				else if (body.end !== undefined) lab.reservations.setEnd(user, ids.id, body.end);
				if (body.server) lab.reservations.share(user, ids.id, body.server);
				return shown(call, ids.id);
			},
		}),
		route({
			name: "extendReservation",
			method: "POST",
			path: "/reservations/{id}/extend",
			summary: "Add time to a reservation that has started",
			body: extension,
			reply: reservation,
			takesKey: true,
			errors: [...NO_ROOM, "not-ready", "reservation-over"],
			run: (call) => shown(call, call.lab.reservations.extend(call.user, call.ids.id, call.body.minutes).id),
		}),
		route({
			name: "rebootReservation",
			method: "POST",
			path: "/reservations/{id}/reboot",
			summary: "Restart the machine",
			about: "Its files stay.",
			reply: reservation,
			errors: ["not-ready", "reservation-over"],
			run(call) {
				call.lab.reservations.reboot(call.user, call.ids.id);
				return shown(call, call.ids.id);
			},
		}),
		route({
			name: "reinstallReservation",
			method: "POST",
			path: "/reservations/{id}/reinstall",
			summary: "Wipe the machine, and get a clean one",
			about: "Only a home that is kept comes along.",
			reply: reservation,
			errors: ["not-ready", "reservation-over"],
			run(call) {
				call.lab.reservations.reinstall(call.user, call.ids.id);
				return shown(call, call.ids.id);
			},
		}),
		route({
			name: "endReservation",
			method: "DELETE",
			path: "/reservations/{id}",
			summary: "End or cancel a reservation",
			about: "Its machine is wiped.",
			errors: ["reservation-over"],
			run({ lab, user, ids }) {
				lab.reservations.end(user, ids.id);
			},
		}),
	],
};
