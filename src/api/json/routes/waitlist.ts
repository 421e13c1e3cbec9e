import { z } from "zod";
import { CarrelError } from "../../../errors/carrel-error.js";
import * as paged from "../../../lab/paging.js";
import type { Waiting } from "../../../lab/waitlist/waitlist.js";
import { route, type Topic } from "../route.js";
import { id, listed, minutes, named, pageOf, paging, time } from "../values.js";
import { live, reservation } from "./reservation-shape.js";
import { REFUSALS } from "./reservations.js";

const entry = named(
	"WaitlistEntry",
	z.object({
		id,
		imageId: id,
		image: z.string().describe("The image's pretty name."),
		start: time.nullable().describe("Null is as soon as there is a seat."),
		minutes: z.int(),
		place: z.int().describe("In line, from 1."),
		until: time.describe("When you stop waiting."),
	}),
);

const newEntry = named(
	"NewWaitlistEntry",
	z.strictObject({ imageId: id, start: time.optional().describe("The default is as soon as possible."), minutes }),
	{ imageId: 1, minutes: 60 },
);

const outcome = named(
	"WaitlistOutcome",
	z.object({
		entry: entry.nullable().describe("Null if a seat was free after all."),
		reservation: reservation.nullable().describe("Null if you have to wait."),
	}),
);

const shown = (waiting: Waiting): z.output<typeof entry> => ({ ...waiting, image: waiting.image.prettyname });

export const waitlist: Topic = {
	title: "Waitlist",
	about: "When a seat comes free for you, your entry goes and you have a reservation.",
	routes: [
		route({
			name: "listWaitlistEntries",
			method: "GET",
			path: "/waitlist",
			summary: "List what you are waiting for",
			query: paging,
			reply: pageOf("WaitlistEntryPage", entry),
			run: ({ lab, user, query }) => listed(query, (page) => paged.pageOf(lab.waitlist.of(user).map(shown), page)),
		}),
		route({
			name: "joinWaitlist",
			method: "POST",
			path: "/waitlist",
			summary: "Wait for a seat",
			body: newEntry,
			reply: outcome,
			creates: true,
			takesKey: true,
			errors: [...REFUSALS.filter((code) => code !== "full"), "already-waiting"],
			run({ lab, user, body: { imageId, start, minutes } }) {
				const joined = lab.waitlist.join(user, imageId, { start: start ?? "now", minutes });
				if ("waiting" in joined) return { entry: shown(joined.waiting), reservation: null };
				return { entry: null, reservation: live(lab.reservations.get(user, joined.reservation.id)) };
			},
		}),
		route({
			name: "leaveWaitlist",
			method: "DELETE",
			path: "/waitlist/{id}",
			summary: "Stop waiting",
			run({ lab, user, ids }) {
				if (!lab.waitlist.leave(user, ids.id)) throw new CarrelError("gone", "You are not in that line.");
			},
		}),
	],
};
