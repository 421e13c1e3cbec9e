import type { FormState } from "../../../templates/components/form.js";
import { ResourceGroupPage } from "../../../templates/groups/resource-group-page.js";
import { ResourceGroupsPage } from "../../../templates/groups/resource-groups-page.js";
import { matching } from "../../collections.js";
import { pageOf } from "../../lab/paging.js";
import { editor, type Failures, listState } from "../../web/editing.js";
import type { PageQuery } from "../../web/fields.js";
import { listQuery, rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { deletionPage } from "../deletion.js";
import { linksFor, pages } from "../links.js";
import { pickers } from "../suggestions/picker.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";
import { tabs } from "./tabs.js";

function listPage(context: UserContext, query: PageQuery, form?: FormState): Page {
	const { staff, offer } = context;
	const add = staff.by.holds("groupAdmin") && offer(modes.addResourceGroup, undefined);
	const list = listState(modes.resourceGroups, { ...query });
	const props = {
		groups: staff.resourceGroups.list(query),
		list,
		add,
		form,
		links: linksFor(context),
		pickers: pickers(context),
	};
	return { title: "Resource groups", body: <ResourceGroupsPage {...props} tabs={tabs(modes.resourceGroups)} /> };
}

function groupPage(context: UserContext, { id, ...query }: PageQuery & { id: number }, failures: Failures = {}): Page {
	const { staff, offer } = context;
	const group = staff.resourceGroups.get(id);
	const matches = matching(query.q ?? "");
	const members = pageOf(
		group.members.filter(({ name }) => matches(name)),
		query.page,
	);
	const list = listState(modes.resourceGroup, { id, ...query });
	const { form, basis } = editor(group, group.snapshot, failures);
	const rows = (shown: { id: number }[]): { id: number; shown: number[]; view: string } => ({
		id,
		shown: shown.map((row) => row.id),
		view: list.address({ page: query.page }),
	});
	const offers = {
		save: offer(modes.saveResourceGroup, { id, ...basis }),
		add: offer(modes.addResource, id),
		remove: offer(modes.removeResource, rows(members.items)),
		map: offer(modes.map, id),
		unmap: offer(modes.unmap, rows(group.mapped)),
		delete: offer(modes.confirmDeleteResourceGroup, id),
	};
	const props = {
		group,
		members,
		list,
		form,
		offers,
		links: linksFor(context),
		back: addressOf(modes.resourceGroups),
		...failures,
	};
	return { title: group.name, body: <ResourceGroupPage {...props} pickers={pickers(context)} /> };
}

export const resourceGroups = view(modes.resourceGroups, {
	input: listQuery,
	show: (context) => listPage(context, context.input),
});

export const resourceGroup = view(modes.resourceGroup, {
	input: inputs.memberQuery,
	show: (context) => groupPage(context, context.input),
});

export const addResourceGroup = action(modes.addResourceGroup, {
	input: inputs.newResourceGroupInput,
	run({ staff, input: { type, ...details } }) {
		return {
			location: pages.resourceGroup(staff.resourceGroups.add(type, details).id),
			notice: `Added ${details.name}.`,
		};
	},
	retry: (context, form) => listPage(context, {}, form),
});

export const saveResourceGroup = action(modes.saveResourceGroup, {
	input: inputs.resourceGroupInput,
	run({ staff, data: { id, seen }, input }) {
		staff.resourceGroups.save(id, input, seen);
		return { location: pages.resourceGroup(id), notice: "Saved." };
	},
	retry: (context, form) => groupPage(context, { id: context.data.id }, { edit: { ...form, ...context.data } }),
});

export const addResource = action(modes.addResource, {
	input: inputs.memberInput,
	run({ staff: { resourceGroups, directory }, data: id, input }) {
		resourceGroups.setMembers(id, [directory.idOf(resourceGroups.get(id).type, input.member, "member")], true);
		return { location: pages.resourceGroup(id), notice: `${input.member} is in the group.` };
	},
	retry: (context, other) => groupPage(context, { id: context.data }, { other }),
});

export const removeResource = action(modes.removeResource, {
	input: rowInput,
	run({ staff, data, input }) {
		staff.resourceGroups.setMembers(data.id, [oneOf(data.shown, input.row)], false);
		return { location: data.view, notice: "Removed." };
	},
});

export const map = action(modes.map, {
	input: inputs.mapInput,
	run({ staff: { resourceGroups, directory }, data: id, input }) {
		const kind = resourceGroups.get(id).type === "image" ? "computer group" : "image group";
		resourceGroups.setMapped(id, directory.idOf(kind, input.other, "other"), true);
		return { location: pages.resourceGroup(id), notice: `Mapped to ${input.other}.` };
	},
	retry: (context, other) => groupPage(context, { id: context.data }, { other }),
});

export const unmap = action(modes.unmap, {
	input: rowInput,
	run({ staff, data, input }) {
		staff.resourceGroups.setMapped(data.id, oneOf(data.shown, input.row), false);
		return { location: data.view, notice: "The two are no longer mapped." };
	},
});

function deletion({ staff, offer }: UserContext, id: number, failed?: FormState): Page {
	const { name } = staff.resourceGroups.get(id);
	const seen = staff.resourceGroups.dependents(id);
	return deletionPage(name, {
		failed,
		consequences: seen,
		back: pages.resourceGroup(id),
		offer: offer(modes.deleteResourceGroup, { id, seen }),
	});
}

export const confirmDeleteResourceGroup = view(modes.confirmDeleteResourceGroup, {
	show: (context) => deletion(context, context.data),
});

export const deleteResourceGroup = action(modes.deleteResourceGroup, {
	run({ staff, data }) {
		staff.resourceGroups.delete(data.id, data.seen);
		return redirect(modes.resourceGroups, { notice: "The group is deleted." });
	},
	retry: (context, form) => deletion(context, context.data.id, form),
});
