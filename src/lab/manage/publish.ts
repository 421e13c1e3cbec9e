import type { TreeNode } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { suits } from "../booking/eligibility.js";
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

const TEACHING: Tick[] = ["imageCheckOut", "imageAdmin", "nodeAdmin", "userGrant", "resourceGrant", "cascade"];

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
		if (!computers.some((computer) => computer.deletedAt === null && suits(computer, image))) {
			const message = `No computer in that group can run ${image.prettyname}. Check its needs, and what it runs as`;
			throw new CarrelError("invalid-input", message, { field: "computers" });
		}

		const sameName = (name: string) => (other: { name: string }) => other.name.toLowerCase() === name.toLowerCase();
		const places = [parentId, ...(by.rules.tree.get(parentId) ?? [])].flatMap((id) => by.rules.nodes.get(id) ?? []);
		const node = places.find(sameName(group.name)) ?? nodes.add(parentId, group.name, "under");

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
			if (!group.everyone) userGroups.handOver(group.id, teacher.id);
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
