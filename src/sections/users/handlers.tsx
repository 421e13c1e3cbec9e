import type { FormState } from "../../../templates/components/form.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import { InvitationsPage } from "../../../templates/users/invitations-page.js";
import { NewUserPage, UserPage } from "../../../templates/users/user-page.js";
import { UsersPage } from "../../../templates/users/users-page.js";
import { hashChosenPassword } from "../../auth/credentials.js";
import type { Invitation } from "../../lab/manage/invitations.js";
import { editor, type Failures, listState } from "../../web/editing.js";
import { idQuery, listQuery } from "../../web/fields.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { linksFor, pages } from "../links.js";
import { modes as signInModes } from "../sign-in/modes.js";
import { newUserInput, userInput } from "./input.js";
import { modes } from "./modes.js";

export * from "./personal-data.js";
export * from "./relinking.js";

const back = { label: "Users", href: addressOf(modes.users) };

function newPage({ staff, offer }: UserContext, form?: FormState): Page {
	const props = {
		form,
		back,
		setsLevel: staff.by.isAdmin,
		affiliations: staff.directory.affiliations(),
		offer: offer(modes.addUser, undefined),
	};
	return { title: "Add a user", body: <NewUserPage {...props} /> };
}

function userPage(context: UserContext, id: number, failures: Failures = {}): Page {
	const { staff, offer, time, user: self } = context;
	const user = staff.users.get(id);
	const { form, basis } = editor(user, user.snapshot, failures);
	const isOther = id !== self.id;
	const offers = user.editable && {
		save: offer(modes.saveUser, { id, ...basis }),
		disable: isOther && offer(modes.setDisabled, { id, disabled: !user.disabled }),
		secondFactor: isOther && user.hasSecondFactor && offer(modes.removeSecondFactor, id),
		relink: isOther && staff.by.isAdmin && context.settings.auth.length > 0 && offer(modes.relinkForm, id),
		password:
			isOther && user.isLocal && !user.disabled && offer(user.needsPassword ? modes.invite : modes.confirmReset, id),
		export: staff.by.isAdmin && offer(modes.exportUser, id),
		erase: isOther && staff.by.isAdmin && offer(modes.confirmErase, id),
		viewAs: isOther && staff.by.isAdmin && offer(modes.viewAs, id),
	};
	const props = { user, form, offers, back, links: linksFor(context), time, setsLevel: staff.by.isAdmin, ...failures };
	return { title: user.label, body: <UserPage {...props} reservations={staff.reservations.ofUser(id)} /> };
}

function withLinks({ staff, absolute }: UserContext, ids: string[]): (Invitation & { link: string })[] {
	const linkFor = (key: string): string => absolute(addressOf(signInModes.invitation, { key }));
	return staff.invitations.open(ids).map((invitation) => ({ ...invitation, link: linkFor(invitation.key) }));
}

export const users = view(modes.users, {
	input: listQuery,
	show(context) {
		const { staff, input } = context;
		const add = staff.by.permits("manageUsers") && addressOf(modes.newUser);
		const props = {
			users: staff.users.list(input),
			list: listState(modes.users, input),
			add,
			links: linksFor(context),
		};
		return { title: "Users", body: <UsersPage {...props} /> };
	},
});

export const user = view(modes.user, { input: idQuery, show: (context) => userPage(context, context.input.id) });

export const newUser = view(modes.newUser, { show: (context) => newPage(context) });

export const addUser = action(modes.addUser, {
	input: newUserInput,
	prepare: async ({ input }) => input.password && hashChosenPassword(input.password),
	run({ staff, offer, input: { password, ...details } }, hash) {
		const { id, login } = staff.users.add(details, hash);
		const notice = `Added ${login}.`;
		return !staff.users.get(id).needsPassword
			? { location: pages.user(id), notice }
			: redirect(offer(modes.invitations, [staff.invitations.invite(id)]), { notice });
	},
	retry: newPage,
});

export const saveUser = action(modes.saveUser, {
	input: userInput,
	run({ staff, data: { id, seen }, input }) {
		staff.users.save(id, input, seen);
		return { location: pages.user(id), notice: "Saved." };
	},
	retry: (context, form) => userPage(context, context.data.id, { edit: { ...form, ...context.data } }),
});

export const setDisabled = action(modes.setDisabled, {
	run({ staff, data: { id, disabled } }) {
		staff.users.setDisabled(id, disabled);
		return { location: pages.user(id), notice: disabled ? "Disabled, and signed out everywhere." : "Enabled." };
	},
	retry: (context, other) => userPage(context, context.data.id, { other }),
});

export const confirmReset = view(modes.confirmReset, {
	show({ staff, data: id, offer }) {
		const title = `Reset the password of ${staff.users.get(id).label}?`;
		const consequences = [
			"Their password stops working, and they are signed out everywhere.",
			"You get a link for them, with which they choose a new one.",
		];
		const props = { title, consequences, verb: "Reset password", back: pages.user(id) };
		return { title, body: <Confirmation {...props} offer={offer(modes.invite, id)} /> };
	},
});

export const invite = action(modes.invite, {
	run: ({ staff, data: id, offer }) => redirect(offer(modes.invitations, [staff.invitations.invite(id)])),
});

export const invitations = view(modes.invitations, {
	show(context) {
		const { data: ids, offer, time } = context;
		const props = { back, time, invitations: withLinks(context, ids), download: offer(modes.exportInvitations, ids) };
		return { title: "Invitations", body: <InvitationsPage {...props} areMailed={context.lab.notices.mail.isOn} /> };
	},
});

export const exportInvitations = view(modes.exportInvitations, {
	show(context) {
		const rows = withLinks(context, context.data).map(({ user, link }) => [
			user.login,
			user.firstName,
			user.lastName,
			user.email,
			link,
		]);
		return { filename: "Invitations", rows: [["login", "first_name", "last_name", "email", "link"], ...rows] };
	},
});

export const removeSecondFactor = action(modes.removeSecondFactor, {
	run({ staff, data: id }) {
		staff.users.removeSecondFactor(id);
		return { location: pages.user(id), notice: "Removed. Their password alone now signs them in." };
	},
});

export const viewAs = action(modes.viewAs, {
	run({ staff, signIn, data: id }) {
		staff.users.viewAs(signIn.id, id);
		return { location: "/" };
	},
});
