import { splitLogin } from "../../../auth/qualified-login.js";
import type { UserGroup } from "../../../db/schema/index.js";
import { AffiliatedGroups, type AffiliatedUser } from "../../../lab/manage/affiliated-groups.js";
import { type Call, decline } from "../method.js";
import { textOf, type Value } from "../values.js";

/** The user groups, for a method that is only for those who hold `groupAdmin`. */
export function groupsToManage({ staff }: Call): AffiliatedGroups {
	if (!staff.by.holds("groupAdmin")) decline(16, "You may not manage groups.");
	return new AffiliatedGroups(staff);
}

/** The id of the affiliation that an argument names. */
export function affiliationArgument({ staff }: Call, name: Value, code = 17): number {
	return staff.directory.affiliationCalled(textOf(name))?.id ?? decline(code, "There is no such affiliation.");
}

/** An argument that is fit to be a user group's name. */
export function groupName(name: Value): string {
	if (/^[\w .:-]{3,60}$/.test(textOf(name))) return textOf(name);
	return decline(19, "A group's name has 3 to 60 letters, digits, spaces or any of - _ . :");
}

/** The user group that two arguments name. One that was given its name on the pages is found whatever that is. */
export function groupArgument(call: Call, name: Value, affiliation: Value): UserGroup {
	const group = new AffiliatedGroups(call.staff).named(textOf(name), affiliationArgument(call, affiliation));
	return group ?? decline(18, `That affiliation has no user group called ${groupName(name)}.`);
}

/** The user group that an argument names as `name@affiliation`. */
export function managingGroupArgument(call: Call, value: Value): UserGroup {
	const [name = "", affiliation, ...more] = textOf(value).split("@");
	if (affiliation === undefined || more.length > 0) decline(24, "Write the managing group as name@affiliation.");
	const group = new AffiliatedGroups(call.staff).named(name, affiliationArgument(call, affiliation, 25));
	return group ?? decline(25, "There is no such managing group.");
}

/** The user whom an argument names as a group's owner. */
export function ownerArgument({ staff }: Call, value: Value): AffiliatedUser {
	return new AffiliatedGroups(staff).user(splitLogin(textOf(value))) ?? decline(20, "The owner is not a user here.");
}

/** A user as `login@affiliation`. */
export function fullLogin(user: AffiliatedUser | undefined): string {
	return user ? `${user.login}@${user.affiliation}` : "";
}
