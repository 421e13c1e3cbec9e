import { z } from "zod";
import type { Staff } from "../../../lab/manage/staff.js";
import { keysOf, permissions } from "../../../lab/manage/vocabulary.js";
import { mapPage } from "../../../lab/paging.js";
import { route, type Topic } from "../route.js";
import { id, line, listed, minutes, named, pageOf, searching } from "../values.js";
import { person, withAffiliation } from "./users.js";

const permission = z.enum(keysOf(permissions));
const UNSET = "Null if the group does not set it.";

const group = named(
	"Group",
	z.object({
		id,
		name: z.string(),
		owner: z.string().nullable().describe("A login."),
		size: z.int().nullable().describe("Null for the built-in group that holds everyone."),
		initialMinutes: z.int().nullable().describe(`The longest reservation. ${UNSET}`),
		totalMinutes: z.int().nullable().describe(`The longest with extensions. ${UNSET}`),
		extensionMinutes: z.int().nullable().describe(`The longest extension. ${UNSET}`),
		atOnce: z.int().nullable().describe(`How many reservations a member may have at a time. ${UNSET}`),
		weeklyHours: z.int().nullable().describe(`How many hours a member may book in a week. ${UNSET}`),
		permissions: z.array(permission),
	}),
);

const newGroup = named("NewGroup", z.strictObject({ name: line().min(1) }), { name: "Sample course" });

const groupChanges = named(
	"GroupChanges",
	newGroup
		.extend({
			owner: line(200).min(1).nullable(),
			initialMinutes: minutes.nullable(),
			totalMinutes: minutes.nullable(),
			extensionMinutes: z.int().min(0).max(525_600).nullable(),
			atOnce: z.int().min(1).max(1000).nullable(),
			weeklyHours: z.int().min(0).max(10_000).nullable(),
			permissions: z.array(permission).max(100),
		})
		.partial(),
	{ initialMinutes: 120 },
);

const member = named("Member", person);

const newMember = named(
	"NewMember",
	z.strictObject({ user: line(400).min(1).describe("A login, login@Affiliation, or an email address.") }),
	{ user: "sample" },
);

function shown({ userGroups }: Staff, id: number): z.output<typeof group> {
	const found = userGroups.get(id);
	return { ...found, owner: found.owner || null };
}

export const groups: Topic = {
	title: "Groups",
	about: "The groups of users that you own or are an editor of. An admin manages all.",
	routes: [
		route({
			name: "listGroups",
			method: "GET",
			path: "/groups",
			summary: "List groups",
			query: searching,
			reply: pageOf("GroupPage", group),
			run: ({ staff, query }) => listed(query, (page) => staff.userGroups.list({ q: query.q, page })),
		}),
		route({
			name: "createGroup",
			method: "POST",
			path: "/groups",
			summary: "Add a group",
			about: "You become its owner.",
			body: newGroup,
			reply: group,
			creates: true,
			errors: ["name-taken"],
			run: ({ staff, body }) => shown(staff, staff.userGroups.add(body.name).id),
		}),
		route({
			name: "getGroup",
			method: "GET",
			path: "/groups/{id}",
			summary: "Get a group",
			reply: group,
			run: ({ staff, ids }) => shown(staff, ids.id),
		}),
		route({
			name: "updateGroup",
			method: "PATCH",
			path: "/groups/{id}",
			summary: "Change a group",
			body: groupChanges,
			reply: group,
			errors: ["name-taken", "not-yours-to-give"],
			run({ staff, ids, body }) {
				const wanted = { ...staff.userGroups.get(ids.id), ...body };
				const details = { ...wanted, owner: wanted.owner ?? "", permissions: [...new Set(wanted.permissions)] };
				staff.userGroups.save(ids.id, details, wanted.snapshot);
				// Whoever has just handed a group over may no longer look it up.
				return { ...details, owner: staff.directory.labelOfUser(staff.directory.ownerId(details.owner)) || null };
			},
		}),
		route({
			name: "deleteGroup",
			method: "DELETE",
			path: "/groups/{id}",
			summary: "Delete a group",
			about: "Its members keep their accounts, and lose what the group gave them.",
			errors: ["still-needed"],
			run: ({ staff: { userGroups }, ids }) => userGroups.delete(ids.id, userGroups.dependents(ids.id)),
		}),
		route({
			name: "listMembers",
			method: "GET",
			path: "/groups/{id}/members",
			summary: "List a group's members",
			query: searching,
			reply: pageOf("MemberPage", member),
			run: ({ staff, ids, query }) =>
				listed(query, (page) =>
					mapPage(staff.userGroups.members(ids.id, { q: query.q, page }), withAffiliation(staff)),
				),
		}),
		route({
			name: "addMember",
			method: "POST",
			path: "/groups/{id}/members",
			summary: "Add a member",
			about: "Adding someone twice does no harm.",
			body: newMember,
			reply: member,
			run({ staff, ids, body }) {
				// The group comes first: the error for an unknown name suggests others.
				const { id } = staff.userGroups.get(ids.id);
				const user = staff.directory.user(body.user, "user");
				staff.userGroups.setMember(id, user.id, true);
				return withAffiliation(staff)(user);
			},
		}),
		route({
			name: "removeMember",
			method: "DELETE",
			path: "/groups/{id}/members/{userId}",
			summary: "Remove a member",
			run: ({ staff, ids }) => staff.userGroups.setMember(ids.id, ids.userId, false),
		}),
	],
};
