import { and, eq } from "drizzle-orm";
import { byName, matching } from "../../collections.js";
import {
	mappings,
	type ResourceGroup,
	type ResourceType,
	resourceGroupMembers,
	resourceGroups,
	type Snapshot,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortedIn } from "../paging.js";
import type { Resource } from "../rulebook.js";
import { ADMIN_OF, type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory, resourceLabel } from "./directory.js";
import { ownsResourceGroup } from "./giving.js";
import { checkSameConsequences, checkUnchanged } from "./snapshots.js";

export interface ResourceGroupDetails {
	name: string;
	/** A user group. Its members manage this one, and reach all that is in it. */
	owner: string;
}

export interface ManagedResourceGroup extends ResourceGroup, ResourceGroupDetails {
	snapshot: Snapshot;
	may: { edit: boolean; changeMembers: boolean; map: boolean };
	members: { id: number; name: string }[];
	mapped: ResourceGroup[];
	nodes: { id: number; name: string }[];
}

const subjectOf = ({ id, name }: ResourceGroup): AuditSubject => ({ type: "resource group", id, name });

/** Groups of images, computers or schedules, and which images run on which computers. */
export class ResourceGroups {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	list({ q = "", page, sort }: ListQuery): Paged<ResourceGroup & { size: number; mapped: ResourceGroup[] }> {
		const { rules } = this.by;
		const [opens, matches] = [this.opens(), matching(q)];
		const columns = {
			name: (group: ResourceGroup) => group.name,
			type: (group: ResourceGroup) => `${group.type} ${group.name}`,
		};
		const all = sortedIn(rules, { name: "resource groups", items: rules.resourceGroups.values(), columns }, sort);
		const shown = all.filter((group) => matches(group.name) && opens(group.id));
		return mapPage(pageOf(shown, page), (group) => ({
			...group,
			size: this.#members(group).length,
			mapped: this.#mapped(group),
		}));
	}

	/** A test for whether this person may open a group. */
	opens(): (id: number) => boolean {
		const tests = [this.by.manages("manageGroup"), this.by.manages("manageMapping")];
		return (id) => {
			const group = this.by.rules.resourceGroups.get(id);
			return group !== undefined && tests.some((test) => test(group));
		};
	}

	get(id: number): ManagedResourceGroup {
		const { by, directory } = this;
		const group = found(by.rules.resourceGroups.get(id));
		const edit = ownsResourceGroup(by, group);
		const may = { edit, changeMembers: by.manages("manageGroup")(group), map: by.manages("manageMapping")(group) };
		insist(may.changeMembers || may.map);
		const owner = directory.labelOfUserGroup(group.ownerGroupId);
		return {
			...group,
			owner,
			may,
			snapshot: { Name: group.name, Owner: owner },
			members: this.#members(group),
			mapped: this.#mapped(group),
			nodes: (by.rules.attachments.get(id) ?? []).map(({ nodeId }) => ({
				id: nodeId,
				name: directory.labelOfNode(nodeId),
			})),
		};
	}

	/** The group of a type that has this name, whoever manages it. */
	named(type: string, name: string): ResourceGroup | undefined {
		const groups = [...this.by.rules.resourceGroups.values()];
		return groups.find((group) => group.type === type && group.name.toLowerCase() === name.toLowerCase());
	}

	/** The groups of a type that this person owns, or whose Members they reach as someone who manages groups. */
	overseen(type: string): ResourceGroup[] {
		const { by } = this;
		const reached = by.rights.reachedGroups({ privileges: ["groupAdmin"], attribute: "manageGroup" });
		const groups = [...by.rules.resourceGroups.values()];
		return groups.filter((group) => group.type === type && (by.isAdmin || reached.has(group.id))).sort(byName);
	}

	/** Those of a group's members that this person owns, or reaches through any group whose members they may change. */
	managedMembers(group: ResourceGroup): { id: number; name: string }[] {
		const resources = this.by.rules.resources(group.type);
		const isManaged = this.#inManagedGroup(group.type);
		return this.#members(group).filter(({ id }) => isManaged(found(resources.get(id))));
	}

	/** A test for whether this person has any say in which groups a resource is in. */
	regroups(type: ResourceType): (resource: Resource) => boolean {
		const tests = [this.by.edits(type), this.#inManagedGroup(type)];
		return (resource) => !resource.deletedAt && tests.some((test) => test(resource));
	}

	/** The groups that a resource is in. */
	holding(type: ResourceType, resourceId: number): ResourceGroup[] {
		const { rules } = this.by;
		const ids = rules.groupsByResource(type).get(resourceId) ?? [];
		return ids.flatMap((id) => rules.resourceGroups.get(id) ?? []).sort(byName);
	}

	add(type: ResourceType, details: ResourceGroupDetails): ResourceGroup {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("groupAdmin"));
			const values = this.#checked({ id: 0, type }, details);
			if (!by.permits("delegateFreely") && !by.isIn(values.ownerGroupId)) {
				throw new CarrelError("invalid-input", "Name a group that you are in, or you could not manage this one", {
					field: "owner",
				});
			}
			const group = by.db
				.insert(resourceGroups)
				.values({ ...values, type })
				.returning()
				.get();
			by.record("added", subjectOf(group), { after: { Name: details.name, Holds: `${type}s`, Owner: details.owner } });
			return group;
		});
	}

	save(id: number, details: ResourceGroupDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const group = this.get(id);
			insist(group.may.edit);
			checkUnchanged(seen, group.snapshot);
			const values = this.#checked(group, details);
			by.db.update(resourceGroups).set(values).where(eq(resourceGroups.id, id)).run();
			const after = { Name: values.name, Owner: this.directory.labelOfUserGroup(values.ownerGroupId) };
			by.record("changed", subjectOf(group), { before: group.snapshot, after });
		});
	}

	/** A group passes its rights on to its members, so only someone who may edit a resource can put it in one. */
	setMembers(id: number, resourceIds: number[], areMembers: boolean): void {
		const { by } = this;
		by.change(() => {
			const group = this.get(id);
			insist(group.may.changeMembers, `You may not change what is in ${group.name}.`);
			const resources = by.rules.resources(group.type);
			const present = new Set(by.rules.members.get(id));
			const changing = resourceIds
				.filter((one) => present.has(one) !== areMembers)
				.map((one) => found(resources.get(one)));
			if (changing.length === 0) return;
			const mayAdd = !by.isAdmin && by.permits("delegateFreely") ? this.regroups(group.type) : by.edits(group.type);
			insist(!areMembers || changing.every(mayAdd), `You can only add ${group.type}s that you may edit.`);

			const table = resourceGroupMembers;
			for (const { id: resourceId } of changing) {
				if (areMembers) by.db.insert(table).values({ groupId: id, resourceId }).run();
				else
					by.db
						.delete(table)
						.where(and(eq(table.groupId, id), eq(table.resourceId, resourceId)))
						.run();
			}
			const members = { [areMembers ? "after" : "before"]: { Members: changing.map(resourceLabel).join(", ") } };
			by.record(areMembers ? "added to" : "removed from", subjectOf(group), members);
		});
	}

	/** Lets the images of one group run on the computers of another, or stops that. The two may come in either order. */
	setMapped(id: number, otherId: number, isMapped: boolean): void {
		const { by } = this;
		by.change(() => {
			const pair = [id, otherId].map((one) => found(by.rules.resourceGroups.get(one)));
			const [images, computers] = ["image", "computer"].map((type) =>
				found(pair.find((group) => group.type === type)),
			) as [ResourceGroup, ResourceGroup];
			if (this.#mapped(images).includes(computers) === isMapped) return;
			insist(pair.every(by.manages("manageMapping")), "You need the right to map both groups.");
			const mapping = and(eq(mappings.imageGroupId, images.id), eq(mappings.computerGroupId, computers.id));
			if (isMapped) by.db.insert(mappings).values({ imageGroupId: images.id, computerGroupId: computers.id }).run();
			else by.db.delete(mappings).where(mapping).run();
			const states = { [isMapped ? "after" : "before"]: { "Runs on": computers.name } };
			by.record(isMapped ? "mapped" : "unmapped", subjectOf(images), states);
		});
	}

	/** What deleting a group would undo, in sentences. */
	dependents(id: number): string[] {
		const { type, members, mapped, nodes } = this.get(id);
		return [
			...(members.length > 0 ? [`Its ${counted(members.length, type)} will leave it, and not be deleted.`] : []),
			...nodes.map(({ name }) => `People will no longer reach them through ${name}.`),
			...mapped.map(({ name }) => `It will no longer be mapped to ${name}.`),
		];
	}

	/** `seen` is what the person was told would be undone. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			const group = this.get(id);
			insist(group.may.edit);
			checkSameConsequences(seen, this.dependents(id));
			by.db.delete(resourceGroups).where(eq(resourceGroups.id, id)).run();
			const names = (things: { name: string }[]): string => things.map(({ name }) => name).join(", ");
			const also = {
				Members: names(group.members),
				"Mapped to": names(group.mapped),
				"Attached at": names(group.nodes),
			};
			by.record("deleted", subjectOf(group), { before: { ...group.snapshot, ...also } });
		});
	}

	#inManagedGroup(type: ResourceType): (resource: Resource) => boolean {
		if (this.by.isAdmin) return () => true;
		return this.by.rights.reaches(type, { privileges: [ADMIN_OF[type]], attribute: "manageGroup" });
	}

	#checked(
		{ id, type }: Pick<ResourceGroup, "id" | "type">,
		{ name, owner }: ResourceGroupDetails,
	): Pick<ResourceGroup, "name" | "ownerGroupId"> {
		const others = [...this.by.rules.resourceGroups.values()].filter((other) => other.type === type && other.id !== id);
		checkNameFree(
			`group of ${type}s`,
			name,
			others.map((other) => other.name),
		);
		return { name, ownerGroupId: owner === "" ? null : this.directory.userGroup(owner, "owner").id };
	}

	#members({ id, type }: ResourceGroup): { id: number; name: string }[] {
		const { rules } = this.by;
		return rules.answer(`members of ${id}`, () =>
			(rules.members.get(id) ?? [])
				.flatMap((member) => rules.resources(type).get(member) ?? [])
				.filter((resource) => !resource.deletedAt)
				.map((resource) => ({ id: resource.id, name: resourceLabel(resource) }))
				.sort(byName),
		);
	}

	#mapped({ id }: ResourceGroup): ResourceGroup[] {
		const { rules } = this.by;
		return rules.answer(`groups mapped to ${id}`, () =>
			rules.mappings
				.filter((mapping) => mapping.imageGroupId === id || mapping.computerGroupId === id)
				.flatMap((mapping) => rules.resourceGroups.get(mapping.imageGroupId + mapping.computerGroupId - id) ?? [])
				.sort(byName),
		);
	}
}
