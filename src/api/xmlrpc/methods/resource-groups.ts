import type { ResourceGroup, ResourceType } from "../../../db/schema/index.js";
import { ticksOf } from "../../../lab/manage/grants.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { idOf, keyedById, textOf, type Value } from "../values.js";
import { groupsToManage, managingGroupArgument } from "./group-arguments.js";

const TYPES: ResourceType[] = ["image", "computer", "schedule"];
/** VCL has these too. Here there are never any. */
const EMPTY_TYPES = ["managementnode", "addomain", "serverprofile"];

/** An argument that names a type of resource. Otherwise the method ends with `code`. */
export function typeArgument(type: Value, code: number): string {
	const name = textOf(type).toLowerCase();
	return [...TYPES, ...EMPTY_TYPES].includes(name) ? name : decline(code, "There is no such type of resource.");
}

/** The resource group that an argument names. Otherwise the method ends with `code`. */
export function resourceGroupArgument({ staff }: Call, type: string, name: Value, code = 83): ResourceGroup {
	return staff.resourceGroups.named(type, textOf(name)) ?? decline(code, "There is no such resource group.");
}

const imageInGroup =
	(isMember: boolean): Method =>
	(call, name, imageId) => {
		const { by, resourceGroups } = call.staff;
		const group = resourceGroupArgument(call, "image", name);
		if (!by.manages("manageGroup")(group)) decline(46, "You may not change what is in that group.");
		const image = by.rules.images.get(idOf(imageId));
		if (!image || !resourceGroups.regroups("image")(image)) decline(47, "You may not change that image's groups.");
		coded({ other: 47 }, () => resourceGroups.setMembers(group.id, [image.id], isMember));
		return success();
	};

const mapping =
	(isMapped: boolean): Method =>
	(call, imageGroup, computerGroup) => {
		const { by, resourceGroups } = call.staff;
		const images = resourceGroupArgument(call, "image", imageGroup);
		const computers = resourceGroupArgument(call, "computer", computerGroup);
		if (![images, computers].every(by.manages("manageMapping"))) decline(84, "You need the right to map both groups.");
		coded({ other: 84 }, () => resourceGroups.setMapped(images.id, computers.id, isMapped));
		return success();
	};

/** Groups of images and computers, and the maps between them. */
export const resourceGroupMethods: Record<string, Method> = {
	getResourceGroups({ staff }, type) {
		const groups = staff.resourceGroups.overseen(typeArgument(type, 73));
		return success({ groups: keyedById(groups.map(({ id, name }) => [id, name])) });
	},

	addResourceGroup(call, name, managingGroup, typeName) {
		const { directory, resourceGroups } = call.staff;
		groupsToManage(call);
		const owner = directory.labelOfUserGroup(managingGroupArgument(call, managingGroup).id);
		const type =
			TYPES.find((one) => one === textOf(typeName).toLowerCase()) ??
			decline(68, "A group holds images, computers or schedules.");
		if (resourceGroups.named(type, textOf(name))) decline(76, "There is such a group already.");
		if (!/^[\w .-]{3,30}$/.test(textOf(name))) {
			decline(87, "A resource group's name has 3 to 30 letters, digits, spaces or any of - _ .");
		}
		coded({ other: 26 }, () => resourceGroups.add(type, { name: textOf(name), owner }));
		return success();
	},

	removeResourceGroup(call, name, type) {
		const { by, resourceGroups } = call.staff;
		groupsToManage(call);
		const group = resourceGroupArgument(call, textOf(type).toLowerCase(), name);
		if (!resourceGroups.overseen(group.type).includes(group)) decline(75, "You do not manage that group.");
		if (by.rules.attachments.get(group.id)?.some((entry) => ticksOf(entry).length > 0)) {
			decline(72, "The group is attached at a node.");
		}
		coded({ other: 75 }, () => resourceGroups.delete(group.id, resourceGroups.dependents(group.id)));
		return success();
	},

	getGroupImages(call, name) {
		const images = call.staff.resourceGroups.managedMembers(resourceGroupArgument(call, "image", name));
		return success({ images });
	},

	addImageToGroup: imageInGroup(true),
	removeImageFromGroup: imageInGroup(false),
	addImageGroupToComputerGroup: mapping(true),
	removeImageGroupFromComputerGroup: mapping(false),
};
