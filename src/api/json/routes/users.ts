import { z } from "zod";
import { hashChosenPassword, isEmail, newLogin, newPassword } from "../../../auth/credentials.js";
import { users as table, type User } from "../../../db/schema/index.js";
import { insist } from "../../../lab/manage/authority.js";
import type { Staff } from "../../../lab/manage/staff.js";
import { mapPage } from "../../../lab/paging.js";
import { route, type Topic } from "../route.js";
import { id, line, listed, named, pageOf, searching, time } from "../values.js";

const adminLevel = z.enum(table.adminLevel.enumValues);

/** What a group's managers see of its members. */
export const person = z.object({
	id,
	login: z.string(),
	affiliation: z.string(),
	firstName: z.string(),
	lastName: z.string(),
	email: z.string(),
	disabled: z.boolean(),
});

const user = named("User", person.extend({ adminLevel, createdAt: time }));

const details = z
	.strictObject({
		firstName: line(),
		lastName: line(),
		email: line(254)
			.toLowerCase()
			.refine((address) => address === "" || isEmail(address), "Give an address like name@example.edu"),
		adminLevel,
	})
	.partial();

const newUser = named(
	"NewUser",
	z.strictObject({
		login: newLogin,
		affiliation: line().optional().describe("Its name. The default is the local one."),
		password: newPassword.optional().describe("Only for a local user. Without one, they need an invitation."),
		...details.shape,
	}),
	{ login: "sample", firstName: "Sam", lastName: "Sample", email: "sample@example.edu" },
);

const userChanges = named(
	"UserChanges",
	details.extend({
		disabled: z.boolean().optional().describe("Disabling also ends their sign-ins and revokes their tokens."),
	}),
	{ disabled: true },
);

/** Gives users the names of their affiliations. */
export function withAffiliation({ directory }: Staff): <One extends User>(user: One) => One & { affiliation: string } {
	const names = new Map(directory.affiliations().map(({ id, name }) => [id, name]));
	return (one) => ({ ...one, affiliation: names.get(one.affiliationId) ?? "" });
}

const shown = (staff: Staff, id: number): z.output<typeof user> => withAffiliation(staff)(staff.users.get(id));

export const users: Topic = {
	title: "Users",
	about: "Accounts. Reading others takes the permission to look up users, and changing them that to manage users.",
	routes: [
		route({
			name: "getMe",
			method: "GET",
			path: "/me",
			summary: "Get the token's user",
			reply: user,
			run: ({ staff, user }) => withAffiliation(staff)(user),
		}),
		route({
			name: "listUsers",
			method: "GET",
			path: "/users",
			summary: "List users",
			about: "By login. A search finds at most 500.",
			query: searching,
			reply: pageOf("UserPage", user),
			run: ({ staff, query }) =>
				listed(query, (page) => mapPage(staff.users.list({ q: query.q, page }), withAffiliation(staff))),
		}),
		route({
			name: "createUser",
			method: "POST",
			path: "/users",
			summary: "Add a user",
			body: newUser,
			reply: user,
			creates: true,
			errors: ["name-taken"],
			async prepare({ staff, body }) {
				// Hashing is costly, so it is not done for someone whom the lab is going to refuse.
				insist(staff.users.mayEdit({ adminLevel: "none" }));
				return body.password && hashChosenPassword(body.password);
			},
			run({ staff, body: { login, affiliation, password: _, ...details } }, hash) {
				const affiliationId = affiliation === undefined ? undefined : staff.directory.affiliation(affiliation).id;
				return shown(staff, staff.users.add({ login, affiliationId, ...details }, hash).id);
			},
		}),
		route({
			name: "getUser",
			method: "GET",
			path: "/users/{id}",
			summary: "Get a user",
			reply: user,
			run: ({ staff, ids }) => shown(staff, ids.id),
		}),
		route({
			name: "updateUser",
			method: "PATCH",
			path: "/users/{id}",
			summary: "Change or disable a user",
			body: userChanges,
			reply: user,
			errors: ["last-admin"],
			run({ staff, ids, body: { disabled, ...changes } }) {
				const { firstName, lastName, email, adminLevel, snapshot } = staff.users.get(ids.id);
				staff.users.save(ids.id, { firstName, lastName, email, adminLevel, ...changes }, snapshot);
				if (disabled !== undefined) staff.users.setDisabled(ids.id, disabled);
				return shown(staff, ids.id);
			},
		}),
	],
};
