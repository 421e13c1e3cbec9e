import type { TreeNode } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { inService, suits } from "../booking/eligibility.js";
import { found, insist } from "./authority.js";
import type { Tick } from "./grants.js";
import type { Staff } from "./staff.js";

/** Each is a name, as typed into the form. */
export interface Publication {
	image: string;
	/** The user group that may then reserve it. */
	group: string;
	/** The computer group that it runs on. */
	computers: string;
	/** The node under which the group's own node goes. */
	under: string;
	/** Who gets to run the course, if anyone. */
	teacher: string;
}

const TEACHING: Tick[] = ["imageCheckOut", "nodeAdmin", "userGrant", "resourceGrant", "cascade"];

/**
 * Lets a group reserve an image: it makes whatever is missing of a node, an image group, a mapping and the grants.
 * Each step is one that the person could have taken alone, so it is checked and audited as such.
 */
export function publish(staff: Staff, wanted: Publication): TreeNode {
	const { by, directory, nodes, grants, resourceGroups, userGroups } = staff;
	return by.change(() => {
		const image = found(by.rules.images.get(directory.idOf("image", wanted.image, "image")));
		const group = directory.userGroup(wanted.group, "group");
		const computersId = directory.idOf("computer group", wanted.computers, "computers");
		const parentId = directory.idOf("node", wanted.under, "under");
		const teacher = wanted.teacher === "" ? undefined : directory.user(wanted.teacher, "teacher");
		const computers = (by.rules.members.get(computersId) ?? []).flatMap((id) => by.rules.computers.get(id) ?? []);
		const refusal = (field: keyof Publication, message: string): CarrelError =>
			new CarrelError("invalid-input", message, { field });
		if (!image.reservable)
			throw refusal("image", `${image.prettyname} is set not to be reserved. Change that on its page first`);
		if (!computers.some((computer) => inService(computer) && suits(computer, image))) {
			throw refusal(
				"computers",
				`No computer in that group can run ${image.prettyname}. Check their states, the image's needs, and what it runs as`,
			);
		}
		const isHandedOver = teacher !== undefined && !group.everyone && group.ownerId !== teacher.id;
		if (isHandedOver && (group.permissions.length > 0 || (group.ownerId ?? by.ownerId) !== by.ownerId)) {
			throw refusal(
				"teacher",
				`${group.name} has another owner, or site-wide permissions. Change its owner on its own page, or leave this empty`,
			);
		}

		const sameName = (name: string) => (other: { name: string }) => other.name.toLowerCase() === name.toLowerCase();
		const places = [parentId, ...(by.rules.tree.get(parentId) ?? [])].flatMap((id) => by.rules.nodes.get(id) ?? []);
		// Whoever runs a node can rename it, so the name alone does not make it this group's.
		const isTheirs = ({ id }: TreeNode): boolean => {
			const here = [...by.rules.grants.values()].flat().filter(({ nodeId }) => nodeId === id);
			return here.length === 0 || here.some(({ groupId }) => groupId === group.id);
		};
		const node = places.filter(sameName(group.name)).find(isTheirs) ?? nodes.add(parentId, group.name, "under");

		// A group for this image alone: mapping a shared one would send its other images to these computers too.
		const isAlone = ({ id }: { id: number }): boolean => by.rules.members.get(id)?.length === 1;
		const name = `${image.prettyname} for ${group.name}`;
		const existing = resourceGroups.holding("image", image.id).filter(isAlone).find(sameName(name));
		const imagesId = (existing ?? resourceGroups.add("image", { name, owner: ownerFor(staff, computersId, image.id) }))
			.id;
		resourceGroups.setMembers(imagesId, [image.id], true);
		resourceGroups.setMapped(imagesId, computersId, true);

		for (const id of [imagesId, computersId]) grants.set(node.id, `resources ${id}`, ["available"], true);
		grants.set(node.id, `group ${group.id}`, ["imageCheckOut"], true);
		if (teacher) {
			grants.set(node.id, `user ${teacher.id}`, TEACHING, true);
			if (isHandedOver) userGroups.handOver(group.id, teacher.id);
		}
		return node;
	});
}

/** Who owns the new image group. Someone who is not an admin has to be in that group, or could not go on with it. */
function ownerFor({ by, directory, resourceGroups }: Staff, computersId: number, imageId: number): string {
	if (by.isAdmin) return "";
	const related = [...resourceGroups.holding("image", imageId), by.rules.resourceGroups.get(computersId)];
	const owner = related.find((group) => by.isIn(group?.ownerGroupId ?? null))?.ownerGroupId;
	insist(!!owner, "To publish, you must be in the group that owns these computers, or one of the image's groups.");
	return directory.labelOfUserGroup(owner);
}
