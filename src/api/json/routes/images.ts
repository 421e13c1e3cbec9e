import { z } from "zod";
import { CONNECT_METHODS, type Image } from "../../../db/schema/index.js";
import { availabilityOf, reservableImages, visibleImage } from "../../../lab/availability.js";
import { found } from "../../../lab/manage/authority.js";
import type { Staff } from "../../../lab/manage/staff.js";
import * as paged from "../../../lab/paging.js";
import { route, type Topic } from "../route.js";
import { id, line, lines, listed, minutes, named, pageOf, paging, searching, time } from "../values.js";

const image = named(
	"Image",
	z.object({
		id,
		name: z.string().describe("Short, and unique."),
		prettyName: z.string().describe("What people see."),
		description: z.string(),
		usageNotes: z.string(),
		os: z.string(),
		connectMethods: z.array(z.enum(CONNECT_METHODS)),
		homeMb: z.int().nullable().describe("The size of the home that each user keeps. Null if none is kept."),
		maxMinutes: z.int().nullable().describe("Its own cap on a reservation's length."),
		maxConcurrent: z.int().nullable().describe("How many may use it at once."),
		reservable: z.boolean(),
	}),
);

const imageChanges = named(
	"ImageChanges",
	z
		.strictObject({
			prettyName: line().min(1),
			description: lines(500),
			usageNotes: lines(4000),
			maxMinutes: minutes.nullable(),
			maxConcurrent: z.int().min(1).max(100_000).nullable(),
			reservable: z.boolean(),
		})
		.partial(),
	{ description: "The tools for this term." },
);

const slotMinutes = minutes.max(7 * 24 * 60);

const slotQuery = z.strictObject({
	start: time.optional().describe("The start of the first slot. The default is now."),
	minutes: slotMinutes.optional().describe("The length of each slot. The default is the usual length."),
	count: z.int().min(1).max(336).default(1).describe("How many slots."),
	stepMinutes: slotMinutes.optional().describe("From one start to the next. The default is their length."),
});

const availability = named(
	"Availability",
	z.object({
		usualMinutes: z.int().describe("The length of a reservation for which none is given."),
		maxMinutes: z.int().nullable().describe("The longest that you may book. Null if you have no limit."),
		slots: z.array(
			z.object({
				start: time,
				end: time,
				free: z.int().describe("How many seats are free."),
				obstacle: z.string().nullable().describe("What is in the way, as the code of an error."),
			}),
		),
	}),
);

const revision = named(
	"Revision",
	z.object({
		number: id,
		production: z.boolean().describe("Whether it is the one that people get."),
		comment: z.string(),
		source: z.string().describe("The container image, or the disk of the virtual machine."),
		createdAt: time,
	}),
);

const newRevision = named(
	"NewRevision",
	z.strictObject({ comment: line(500).min(1).describe("What has changed."), source: line(500).optional() }),
	{ comment: "Adds NumPy", source: "registry.example.edu/course/python:2" },
);

const shown = (one: Image): z.output<typeof image> => ({ ...one, prettyName: one.prettyname });

const revisionOf = ({ revisions }: Staff, imageId: number, number: number): z.output<typeof revision> =>
	found(revisions.of(imageId).find((one) => one.number === number));

export const images: Topic = {
	title: "Images",
	about: "What can be reserved, and when. Changes and revisions are for those who may edit an image.",
	routes: [
		route({
			name: "listImages",
			method: "GET",
			path: "/images",
			summary: "List the images that you may reserve",
			query: searching.extend({
				managed: z.boolean().default(false).describe("List those that you may edit instead."),
			}),
			reply: pageOf("ImagePage", image),
			run: ({ staff, query: { q, managed, ...query } }) =>
				listed(query, (page) =>
					paged.mapPage(managed ? staff.images.list({ q, page }) : reservableImages(staff.by, { q, page }), shown),
				),
		}),
		route({
			name: "getImage",
			method: "GET",
			path: "/images/{id}",
			summary: "Get an image",
			reply: image,
			run: ({ staff, ids }) => shown(visibleImage(staff.by, ids.id)),
		}),
		route({
			name: "getAvailability",
			method: "GET",
			path: "/images/{id}/availability",
			summary: "See when seats are free",
			query: slotQuery,
			reply: availability,
			errors: ["no-right"],
			run({ staff, user, ids, query }) {
				const { usualMinutes, maxMinutes, slots } = availabilityOf(staff.by, user, ids.id, query);
				return {
					usualMinutes,
					maxMinutes: maxMinutes === Infinity ? null : maxMinutes,
					slots: slots.map((slot) => ({ ...slot, obstacle: slot.obstacle ?? null })),
				};
			},
		}),
		route({
			name: "updateImage",
			method: "PATCH",
			path: "/images/{id}",
			summary: "Change an image",
			body: imageChanges,
			reply: image,
			errors: ["name-taken"],
			run({ staff, ids, body: { prettyName, ...changes } }) {
				const { snapshot, revisions, hasSource, ...present } = staff.images.get(ids.id);
				staff.images.save(ids.id, { ...present, ...changes, prettyname: prettyName ?? present.prettyname }, snapshot);
				return shown(staff.images.get(ids.id));
			},
		}),
		route({
			name: "listRevisions",
			method: "GET",
			path: "/images/{id}/revisions",
			summary: "List an image's revisions",
			about: "The latest first.",
			query: paging,
			reply: pageOf("RevisionPage", revision),
			run: ({ staff, ids, query }) => listed(query, (page) => paged.pageOf(staff.revisions.of(ids.id), page)),
		}),
		route({
			name: "createRevision",
			method: "POST",
			path: "/images/{id}/revisions",
			summary: "Add a revision",
			about: "Nobody gets it until it is put in production.",
			body: newRevision,
			reply: revision,
			creates: true,
			takesKey: true,
			run: ({ staff, ids, body }) => revisionOf(staff, ids.id, staff.revisions.add(ids.id, body)),
		}),
		route({
			name: "promoteRevision",
			method: "POST",
			path: "/images/{id}/revisions/{number}/promote",
			summary: "Put a revision in production",
			about: "Reservations that have not started get it too.",
			reply: revision,
			run({ staff, ids: { id, number } }) {
				const present = staff.revisions.of(id).find(({ production }) => production);
				staff.revisions.putInProduction(id, number, present?.number ?? 0);
				return revisionOf(staff, id, number);
			},
		}),
	],
};
