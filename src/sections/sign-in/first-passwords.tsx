import type { FormState } from "../../../templates/components/form.js";
import { InvitationPage } from "../../../templates/sign-in/invitation-page.js";
import { SetupPage } from "../../../templates/sign-in/setup-page.js";
import { hashChosenPassword } from "../../auth/credentials.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { action, type BaseContext, type Page, redirect, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { admitLocal } from "./admission.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";

function setupPage({ auth }: BaseContext, key: string, form?: FormState): Page {
	auth.firstAdmin.checkKey(key);
	return { title: "Welcome", body: <SetupPage action={addressOf(modes.createAdmin)} setupKey={key} form={form} /> };
}

export const setup = view(modes.setup, {
	input: inputs.setupInput,
	show: (context) => setupPage(context, context.input.key),
});

export const createAdmin = action(modes.createAdmin, {
	input: inputs.createAdminInput,
	prepare({ auth, input }) {
		if (!auth.firstAdmin.isKey(input.key)) throw new CarrelError("setup-closed");
		return hashChosenPassword(input.password);
	},
	run(context, hash) {
		// The second half of a double click.
		if (!context.auth.firstAdmin.isNeeded()) return redirect(modes.selectauth, { notice: "The admin has been made." });
		const user = context.auth.firstAdmin.create(context.input.key, context.input.login, hash);
		return { ...admitLocal(context, user, "/"), notice: "Your lab is ready, and you are its admin." };
	},
	retry: (context, form) => setupPage(context, String(form.values.key), form),
});

function invitationPage({ lab }: BaseContext, key: string, form?: FormState): Page {
	const props = { action: addressOf(modes.choosePassword), login: lab.invited(key).login, invitationKey: key, form };
	return { title: "Choose a password", body: <InvitationPage {...props} /> };
}

export const invitation = view(modes.invitation, {
	input: inputs.setupInput,
	show: (context) => invitationPage(context, context.input.key),
});

export const choosePassword = action(modes.choosePassword, {
	input: inputs.choosePasswordInput,
	prepare({ lab, input }) {
		lab.invited(input.key);
		return hashChosenPassword(input.password);
	},
	run(context, hash) {
		const user = context.lab.acceptInvitation(context.input.key, hash);
		return { ...admitLocal(context, user, "/"), notice: `Welcome. Your username is ${user.login}.` };
	},
	retry: (context, form) => invitationPage(context, String(form.values.key), form),
});
