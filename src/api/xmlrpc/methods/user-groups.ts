import type { UserGroup } from "../../../db/schema/index.js";
import { CarrelError } from "../../../errors/carrel-error.js";
import { AffiliatedGroups, type GroupChanges } from "../../../lab/manage/affiliated-groups.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { idOf, numberOf, type Struct, textOf, type Value } from "../values.js";
import {
	affiliationArgument,
	fullLogin,
	groupArgument,
	groupName,
	groupsToManage,
	managingGroupArgument,
	ownerArgument,
} from "./group-arguments.js";

const MOST_MINUTES = 65_535;

/** The three limits in the order of their arguments, each with the code for a bad value. */
const LIMITS = [
	["initialMinutes", 21],
	["totalMinutes", 22],
	["extensionMinutes", 23],
] as const;

const KIND_OF_TYPE: Record<number, UserGroup["kind"]> = { 1: "custom", 2: "course roll" };

const isGiven = (value: Value): boolean => !["", "0"].includes(textOf(value));

function limitArguments(values: Value[], isWanted: (value: Value) => boolean): GroupChanges {
	const limits: GroupChanges = {};
	for (const [place, [limit, code]] of LIMITS.entries()) {
		const value = values[place] as Value;
		if (!isWanted(value)) continue;
		const minutes = numberOf(value) ?? 0;
		if (minutes < 1 || minutes > MOST_MINUTES) decline(code, `A time is from 1 to ${MOST_MINUTES} minutes.`);
		limits[limit] = minutes;
	}
	return limits;
}

/** Saves a group. A limit that is not the caller's to give has the code of a bad one. */
function saved(codes: Parameters<typeof coded>[0], save: () => void): Struct {
	coded(codes, () => {
		try {
			save();
		} catch (error) {
			const refused = error instanceof CarrelError && LIMITS.find(([limit]) => limit === error.field);
			if (refused) decline(refused[1], error.message);
			throw error;
		}
	});
	return success();
}

/** A limit that the group does not set is given as the site's. */
function limitsOf({ settings: { limits } }: Call, group: UserGroup): string[] {
	const { initialMinutes, totalMinutes, extensionMinutes, atOnce } = group;
	const times = [initialMinutes ?? limits.initial_minutes, totalMinutes ?? limits.total_minutes];
	return [...times, extensionMinutes ?? limits.extension_minutes, atOnce ?? 0].map(String);
}

function affiliationOf({ staff }: Call, group: UserGroup | undefined): { id: string; name: string } {
	if (!group) return { id: "", name: "" };
	const id = group.affiliationId ?? staff.by.core.localAffiliationId;
	return { id: String(id), name: staff.directory.affiliationOf(group) };
}

function describe(call: Call, groups: AffiliatedGroups, group: UserGroup, isQualified: boolean): Struct {
	const [owner, editors] = [groups.ownerOf(group), groups.withId(group.editorGroupId)];
	const [own, theirs] = [affiliationOf(call, group), affiliationOf(call, editors)];
	const [initialmaxtime, totalmaxtime, maxextendtime, overlapResCount] = limitsOf(call, group);
	return {
		id: String(group.id),
		name: isQualified ? `${group.name}@${own.name}` : group.name,
		groupaffiliation: own.name,
		groupaffiliationid: own.id,
		ownerid: String(owner?.id ?? ""),
		owner: fullLogin(owner),
		affiliation: owner?.affiliation ?? "",
		editgroupid: String(editors?.id ?? ""),
		editgroup: editors?.name ?? "",
		editgroupaffiliationid: theirs.id,
		editgroupaffiliation: theirs.name,
		custom: group.kind === "custom" ? "1" : "0",
		courseroll: group.kind === "course roll" ? "1" : "0",
		...{ initialmaxtime, totalmaxtime, maxextendtime, overlapResCount },
	};
}

const removeUserGroup: Method = (call, name, affiliation) => {
	const groups = groupsToManage(call);
	const { id } = groupArgument(call, name, affiliation);
	coded({ forbidden: 29, other: 30 }, () => {
		groups.checkOwn(id);
		if (groups.isInUse(id)) decline(72, "The group holds rights, manages others, or has a block or a server.");
		groups.delete(id);
	});
	return success();
};

/** Listing, making, changing and removing user groups. */
export const userGroupMethods: Record<string, Method> = {
	getUserGroups(call, type = 0, affiliationId = 0) {
		const groups = new AffiliatedGroups(call.staff);
		const [kind, only] = [KIND_OF_TYPE[idOf(type)], idOf(affiliationId)];
		const isWanted = (group: UserGroup): boolean =>
			group.kind === (kind ?? group.kind) && (only === 0 || affiliationOf(call, group).id === String(only));
		const listed = groups.list().filter(isWanted);
		return success({ groups: listed.map((group) => describe(call, groups, group, only === 0)) });
	},

	getUserGroupAttributes(call, name, affiliation) {
		const groups = groupsToManage(call);
		const { id } = groupArgument(call, name, affiliation);
		const group = coded({ forbidden: 69 }, () => call.staff.userGroups.get(id));
		const editors = groups.withId(group.editorGroupId);
		const [initialMaxTime, totalMaxTime, maxExtendTime, overlapResCount] = limitsOf(call, group);
		return success({
			owner: fullLogin(groups.ownerOf(group)),
			managingGroup: editors ? `${editors.name}@${affiliationOf(call, editors).name}` : "",
			...{ initialMaxTime, totalMaxTime, maxExtendTime, overlapResCount },
		});
	},

	addUserGroup(call, name, affiliation, owner, managingGroup, initial, total, extension, custom = 1) {
		const groups = groupsToManage(call);
		const limits = limitArguments([initial, total, extension], () => true);
		const place = { affiliationId: affiliationArgument(call, affiliation), name: groupName(name) };
		if (groups.named(place.name, place.affiliationId)) decline(27, "There is such a group already.");
		const isCustom = numberOf(custom) !== 0;
		const ownerId = isCustom ? ownerArgument(call, owner).id : null;
		const editorGroupId = isCustom ? managingGroupArgument(call, managingGroup).id : null;
		const details = { ...place, ...limits, ownerId, editorGroupId, kind: isCustom ? "custom" : "federated" } as const;
		return saved({ "name-taken": 27, other: 26 }, () => groups.add(details));
	},

	editUserGroup(call, name, affiliation, newName, newAffiliation, owner = "", managingGroup = "", ...times) {
		const groups = groupsToManage(call);
		const changes = limitArguments([...times, "", "", ""], isGiven);
		const group = groupArgument(call, name, affiliation);
		const ownerId = isGiven(owner) && ownerArgument(call, owner).id;
		const editorGroupId = isGiven(managingGroup) && managingGroupArgument(call, managingGroup).id;
		coded({ forbidden: 32 }, () => groups.checkOwn(group.id));

		if (ownerId && group.kind === "custom") changes.ownerId = ownerId;
		if (editorGroupId && group.kind === "custom") changes.editorGroupId = editorGroupId;
		const affiliationId = affiliationArgument(call, isGiven(newAffiliation) ? newAffiliation : affiliation);
		if (affiliationId !== affiliationArgument(call, affiliation)) changes.affiliationId = affiliationId;
		if (isGiven(newName) && textOf(newName) !== group.name) changes.name = groupName(newName);
		const namesake = groups.named(changes.name ?? group.name, affiliationId);
		if (namesake && namesake.id !== group.id) decline(31, "There is such a group already.");
		if (Object.keys(changes).length === 0) decline(33, "No new value was given.");
		return saved({ "name-taken": 31, other: 32 }, () => groups.edit(group.id, changes));
	},

	removeUserGroup,
	deleteUserGroup: removeUserGroup,
};
