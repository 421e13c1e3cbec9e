import type { FormState } from "../../../templates/components/form.js";
import { GroupPage } from "../../../templates/groups/group-page.js";
import { GroupsPage } from "../../../templates/groups/groups-page.js";
import { editor, type Failures, listState } from "../../web/editing.js";
import type { PageQuery } from "../../web/fields.js";
import { idQuery, listQuery, rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { deletionPage } from "../deletion.js";
import { linksFor, pages } from "../links.js";
import { pickers } from "../suggestions/picker.js";
import { modes as userModes } from "../users/modes.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";
import { tabs } from "./tabs.js";

function listPage(context: UserContext, query: PageQuery, form?: FormState): Page {
	const { staff, offer } = context;
	const add = staff.by.holds("groupAdmin") && offer(modes.addGroup, undefined);
	const props = {
		groups: staff.userGroups.list(query),
		list: listState(modes.groups, { ...query }),
		add,
		form,
		links: linksFor(context),
	};
	return { title: "Groups", body: <GroupsPage {...props} tabs={tabs(modes.groups)} /> };
}

function groupPage(context: UserContext, { id, ...query }: PageQuery & { id: number }, failures: Failures = {}): Page {
	const { staff, offer, settings } = context;
	const group = staff.userGroups.get(id);
	const members = staff.userGroups.members(id, query);
	const list = listState(modes.group, { id, ...query });
	const { form, basis } = editor(group, group.snapshot, failures);
	const offers = {
		save: offer(modes.saveGroup, { id, ...basis }),
		add: offer(modes.addMember, id),
		remove: offer(modes.removeMember, {
			id,
			shown: members.items.map((user) => user.id),
			view: list.address({ page: query.page }),
		}),
		roster: offer(modes.roster, id),
		delete: offer(modes.confirmDeleteGroup, id),
		invite: staff.by.permits("manageUsers") && offer(modes.inviteMembers, id),
	};
	const addresses = { back: addressOf(modes.groups), export: addressOf(modes.exportMembers, { id }) };
	const props = {
		group,
		members,
		list,
		form,
		offers,
		addresses,
		links: linksFor(context),
		limits: settings.limits,
		...failures,
	};
	return { title: group.name, body: <GroupPage {...props} pickers={pickers(context)} /> };
}

export const groups = view(modes.groups, { input: listQuery, show: (context) => listPage(context, context.input) });

export const group = view(modes.group, {
	input: inputs.memberQuery,
	show: (context) => groupPage(context, context.input),
});

export const addGroup = action(modes.addGroup, {
	input: inputs.newGroupInput,
	run: ({ staff, input }) => ({
		location: pages.userGroup(staff.userGroups.add(input.name).id),
		notice: `Added ${input.name}.`,
	}),
	retry: (context, form) => listPage(context, {}, form),
});

export const saveGroup = action(modes.saveGroup, {
	input: inputs.groupInput,
	run({ staff, data: { id, seen }, input }) {
		staff.userGroups.save(id, input, seen);
		return { location: pages.userGroup(id), notice: "Saved." };
	},
	retry: (context, form) => groupPage(context, { id: context.data.id }, { edit: { ...form, ...context.data } }),
});

export const addMember = action(modes.addMember, {
	input: inputs.memberInput,
	run({ staff, data: id, input }) {
		const user = staff.directory.user(input.member, "member");
		staff.userGroups.setMember(id, user.id, true);
		return { location: pages.userGroup(id), notice: `${user.login} is in the group.` };
	},
	retry: (context, other) => groupPage(context, { id: context.data }, { other }),
});

export const removeMember = action(modes.removeMember, {
	input: rowInput,
	run({ staff, data, input }) {
		staff.userGroups.setMember(data.id, oneOf(data.shown, input.row), false);
		return { location: data.view, notice: `Removed ${staff.directory.labelOfUser(input.row)}.` };
	},
});

export const exportMembers = view(modes.exportMembers, {
	input: idQuery,
	show({ staff, input: { id } }) {
		const rows = staff.userGroups.allMembers(id).map((user) => [user.login, user.firstName, user.lastName, user.email]);
		return {
			filename: `Members of ${staff.userGroups.get(id).name}`,
			rows: [["login", "first_name", "last_name", "email"], ...rows],
		};
	},
});

export const inviteMembers = action(modes.inviteMembers, {
	run: ({ staff, data: id, offer }) => redirect(offer(userModes.invitations, staff.invitations.inviteGroup(id))),
});

function deletion({ staff, offer }: UserContext, id: number, failed?: FormState): Page {
	const { name } = staff.userGroups.get(id);
	const seen = staff.userGroups.dependents(id);
	return deletionPage(name, {
		failed,
		consequences: seen,
		back: pages.userGroup(id),
		offer: offer(modes.deleteGroup, { id, seen }),
	});
}

export const confirmDeleteGroup = view(modes.confirmDeleteGroup, {
	show: (context) => deletion(context, context.data),
});

export const deleteGroup = action(modes.deleteGroup, {
	run({ staff, data }) {
		staff.userGroups.delete(data.id, data.seen);
		return redirect(modes.groups, { notice: "The group is deleted." });
	},
	retry: (context, form) => deletion(context, context.data.id, form),
});
