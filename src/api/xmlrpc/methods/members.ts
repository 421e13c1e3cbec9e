import { splitLogin } from "../../../auth/qualified-login.js";
import { type Call, coded, type Method, success } from "../method.js";
import { Fault, type Struct, textOf, type Value } from "../values.js";
import { fullLogin, groupArgument, groupsToManage } from "./group-arguments.js";

/** What is done for each user: it gives nothing, or the name under which they are to be listed as failed. */
type Step = (groupId: number, user: string) => string | undefined;

/** `codes` are the warnings for when some users fail, and when all do. */
function changeMembers(call: Call, [name, affiliation, users]: Value[], codes: [number, number], step: Step): Struct {
	const { id } = groupArgument(call, name as Value, affiliation as Value);
	const { by, userGroups } = call.staff;
	// PHP sends an array that has had entries taken out as a struct.
	const list = users instanceof Map ? [...users.values()] : users;
	if (!Array.isArray(list)) throw new Fault("badArguments", "The users must come as an array.");
	const failedusers = coded({ forbidden: 28 }, () =>
		by.change(() => {
			userGroups.get(id);
			return list.map(textOf).flatMap((user) => (user === "" ? [] : (step(id, user) ?? [])));
		}),
	);
	if (failedusers.length === 0) return success();
	const isAll = failedusers.length === list.length;
	const warningmsg = `${isAll ? "None" : "Not all"} of these users could be found.`;
	return { status: "warning", warningcode: isAll ? codes[1] : codes[0], warningmsg, failedusers };
}

/** Who is in a user group. */
export const memberMethods: Record<string, Method> = {
	getUserGroupMembers(call, name, affiliation) {
		const groups = groupsToManage(call);
		const { id } = groupArgument(call, name, affiliation);
		return success({ members: coded({ forbidden: 28 }, () => groups.members(id)).map(fullLogin) });
	},

	addUsersToGroup(call, name, affiliation, users) {
		const groups = groupsToManage(call);
		const add: Step = (id, user) => (groups.enrol(id, splitLogin(user)) ? undefined : user);
		return changeMembers(call, [name, affiliation, users], [34, 35], add);
	},

	removeUsersFromGroup(call, name, affiliation, users) {
		const groups = groupsToManage(call);
		const { directory, userGroups } = call.staff;
		return changeMembers(call, [name, affiliation, users], [36, 37], (id, text) => {
			const person = splitLogin(text);
			if (!person.isExplicit || !directory.affiliationCalled(person.affiliation)) return text;
			const user = groups.user(person);
			if (user) userGroups.setMember(id, user.id, false);
			// VCL lists an unknown user of a known affiliation by login alone.
			return user ? undefined : text.slice(0, text.lastIndexOf("@"));
		});
	},
};
