import { z } from "zod";
import { route, type Topic } from "../route.js";
import { endTime, id, listed, named, pageOf, searching, time } from "../values.js";
import { ending } from "./reservation-shape.js";
import { extension, NO_ROOM } from "./reservations.js";

const overseen = named(
	"OverseenReservation",
	z.object({
		id,
		userId: id,
		user: z.string().describe("A login."),
		imageId: id,
		image: z.string(),
		computerId: id.describe("Provisional until it starts."),
		computer: z.string(),
		start: time,
		end: endTime.describe("Null for a server that has none."),
		readyAt: time.nullable(),
		connectedAt: time.nullable(),
		ending,
		endedAt: time.nullable(),
	}),
);

export const allReservations: Topic = {
	title: "All reservations",
	about: "For staff: the reservations of the images, computers and classes that you look after.",
	routes: [
		route({
			name: "listAllReservations",
			method: "GET",
			path: "/all-reservations",
			summary: "List everyone's reservations",
			about: "The nearest to the present first. A search is for their users.",
			query: searching.extend({ past: z.boolean().default(false).describe("List those that have ended instead.") }),
			reply: pageOf("OverseenReservationPage", overseen),
			run: ({ staff, query }) => listed(query, (page) => staff.reservations.list({ ...query, page })),
		}),
		route({
			name: "extendAnyReservation",
			method: "POST",
			path: "/all-reservations/{id}/extend",
			summary: "Add time to someone's reservation",
			about: "Their own limits do not apply.",
			body: extension,
			reply: overseen,
			takesKey: true,
			errors: [...NO_ROOM, "not-yours-to-give", "reservation-over"],
			run({ staff: { reservations }, ids, body }) {
				reservations.extend(ids.id, body.minutes, reservations.get(ids.id).end);
				return reservations.get(ids.id);
			},
		}),
		route({
			name: "endAnyReservation",
			method: "DELETE",
			path: "/all-reservations/{id}",
			summary: "End someone's reservation",
			errors: ["reservation-over"],
			run: ({ staff, ids }) => staff.reservations.end(ids.id),
		}),
	],
};
