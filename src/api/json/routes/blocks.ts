import { z } from "zod";
import type { ListedBlock } from "../../../lab/blocks/block-records.js";
import { planOf, recurrenceShape } from "../../../lab/blocks/plan.js";
import { mapPage } from "../../../lab/paging.js";
import { route, type Topic } from "../route.js";
import { id, line, lines, listed, minutes, named, pageOf, searching, time } from "../values.js";

const recurrence = named(
	"Recurrence",
	recurrenceShape.describe(
		"Dates and times are those of the block's zone. Weekdays run from Monday, 1, to 7. " +
			"For a time that the clocks skip or repeat, ifMissing or ifTwice says what is meant.",
	),
);

const plan = z.object({
	name: z.string(),
	imageId: id,
	groupId: id.nullable(),
	seats: z.int(),
	timeZone: z.string(),
	recurrence,
	skippedDates: z.array(z.iso.date()),
	releaseMinutes: z.int().nullable().describe("How long after a start the seats that nobody has taken are let go."),
	note: z.string(),
});

const listedBlock = named(
	"BlockSummary",
	z.object({
		id,
		status: z.enum(["requested", "accepted", "refused", "cancelled", "completed", "expired"]),
		owner: z.string().describe("A login."),
		...plan.shape,
		nextStart: time.nullable(),
		reason: z.string().describe("What was said with the last decision."),
		proposal: named("BlockPlan", plan).nullable().describe("A change that waits for approval."),
	}),
);

const heldTime = z.object({
	start: time,
	end: time,
	skipped: z.boolean(),
	seats: z.int().describe("How many it has."),
});

const block = named("Block", listedBlock.extend({ times: z.array(heldTime) }));

const request = z.strictObject({
	name: line().min(1),
	imageId: id,
	groupId: id.describe("The class: a group that you manage."),
	seats: z.int().min(1),
	recurrence,
	timeZone: line().optional().describe("Such as Europe/Paris. A new block's default is your own."),
	skippedDates: z.array(z.iso.date()).max(400).optional(),
	releaseMinutes: minutes.nullable().optional().describe("Null keeps untaken seats to the end."),
	note: lines(1000).optional().describe("For whoever decides."),
});

const newBlock = named("NewBlock", request, {
	name: "Sample class",
	imageId: 1,
	groupId: 2,
	seats: 2,
	recurrence: {
		repeats: "weekly",
		weekdays: [2],
		first: "2031-03-04",
		last: "2031-03-25",
		times: [{ from: "09:00", to: "11:00" }],
	},
});

const reason = lines(1000).describe("Its owner is told this.");

const shown = <One extends ListedBlock>(one: One): Omit<One, "status"> & z.output<typeof listedBlock> => ({
	...one,
	status: one.state,
	nextStart: one.next,
});

export const blocks: Topic = {
	title: "Blocks",
	about: "Seats that are held for a class. Teachers ask for them, and those who manage blocks decide.",
	routes: [
		route({
			name: "listBlocks",
			method: "GET",
			path: "/blocks",
			summary: "List blocks",
			query: searching.extend({
				show: z.enum(["current", "waiting", "past"]).optional().describe("Those waiting need a decision."),
			}),
			reply: pageOf("BlockPage", listedBlock),
			run: ({ staff, query }) => listed(query, (page) => mapPage(staff.blocks.list({ ...query, page }), shown)),
		}),
		route({
			name: "createBlock",
			method: "POST",
			path: "/blocks",
			summary: "Ask for a block",
			about: "All of its times must fit. If you manage blocks, it is accepted at once.",
			body: newBlock,
			reply: block,
			creates: true,
			takesKey: true,
			errors: ["no-right", "in-the-past", "does-not-fit"],
			run: ({ lab, staff, user, body }) =>
				shown(staff.blocks.request({ timeZone: lab.preferences.timeZoneOf(user), ...body })),
		}),
		route({
			name: "getBlock",
			method: "GET",
			path: "/blocks/{id}",
			summary: "Get a block, with its times",
			reply: block,
			run: ({ staff, ids }) => shown(staff.blocks.get(ids.id)),
		}),
		route({
			name: "updateBlock",
			method: "PATCH",
			path: "/blocks/{id}",
			summary: "Change a block, or skip dates",
			about: "If a teacher asks for more than was accepted, the change becomes the block's proposal.",
			body: named("BlockChanges", request.partial(), { skippedDates: ["2031-03-11"] }),
			reply: block,
			errors: ["no-right", "in-the-past", "does-not-fit"],
			run({ staff, ids, body }) {
				const present = staff.blocks.get(ids.id);
				return shown(staff.blocks.change(ids.id, { ...(present.pending ?? planOf(present)), ...body }));
			},
		}),
		route({
			name: "approveBlock",
			method: "POST",
			path: "/blocks/{id}/approve",
			summary: "Approve a request or a proposal",
			body: named("BlockApproval", z.strictObject({ reason: reason.optional() }), {}),
			reply: block,
			errors: ["does-not-fit", "edit-conflict"],
			run: ({ staff, ids, body }) => shown(staff.blocks.approve(ids.id, body)),
		}),
		route({
			name: "refuseBlock",
			method: "POST",
			path: "/blocks/{id}/refuse",
			summary: "Refuse a request or a proposal",
			body: named("BlockRefusal", z.strictObject({ reason }), { reason: "That is the week of the exams." }),
			reply: block,
			errors: ["edit-conflict"],
			run: ({ staff, ids, body }) => shown(staff.blocks.refuse(ids.id, body.reason)),
		}),
		route({
			name: "cancelBlock",
			method: "DELETE",
			path: "/blocks/{id}",
			summary: "Cancel a block",
			about: "Members' reservations for its coming times go with it. Whoever is at work keeps their seat.",
			run: ({ staff, ids }) => staff.blocks.cancel(ids.id),
		}),
	],
};
