import { setTimeout as sleep } from "node:timers/promises";
import type { FormState } from "../../../templates/components/form.js";
import { ForgottenPage } from "../../../templates/sign-in/forgotten-page.js";
import { InvitationPage } from "../../../templates/sign-in/invitation-page.js";
import { hashChosenPassword } from "../../auth/credentials.js";
import { action, type BaseContext, type Page, redirect, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { admitLocal } from "./admission.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";

/** Every answer takes this many milliseconds, or the time that a write takes would tell which accounts exist. */
const EVEN_PACE = 250;

function forgottenPage({ lab, settings }: BaseContext, form?: FormState): Page {
	lab.notices.passwordResets.checkOffered();
	const props = { form, action: addressOf(modes.askForReset), back: addressOf(modes.selectauth) };
	return {
		title: "Forgot your password?",
		body: <ForgottenPage {...props} hasOtherMethods={settings.auth.length > 0} />,
	};
}

export const forgotPassword = view(modes.forgotPassword, { show: (context) => forgottenPage(context) });

export const askForReset = action(modes.askForReset, {
	input: inputs.askForResetInput,
	prepare: ({ lab, input, client }) =>
		Promise.all([sleep(EVEN_PACE), lab.notices.passwordResets.request(input.account, client.address)]),
	run: () =>
		redirect(modes.selectauth, {
			notice:
				"If that is a local account with an email address, a link is on its way. It works for an hour. If none comes, ask the people who run the lab.",
		}),
	retry: forgottenPage,
});

function newPasswordPage({ lab }: BaseContext, key: string, form?: FormState): Page {
	const { login } = lab.notices.passwordResets.userOf(key);
	const props = { action: addressOf(modes.resetPassword), login, invitationKey: key, form };
	return { title: "Choose a password", body: <InvitationPage {...props} /> };
}

export const newPassword = view(modes.newPassword, {
	input: inputs.setupInput,
	show: (context) => newPasswordPage(context, context.input.key),
});

export const resetPassword = action(modes.resetPassword, {
	input: inputs.choosePasswordInput,
	prepare({ lab, input }) {
		lab.notices.passwordResets.userOf(input.key);
		return hashChosenPassword(input.password);
	},
	run(context, hash) {
		const user = context.lab.notices.passwordResets.complete(context.input.key, hash);
		return {
			...admitLocal(context, user, "/"),
			notice: "Your password is changed, and you are signed out everywhere else.",
		};
	},
	retry: (context, form) => newPasswordPage(context, String(form.values.key), form),
});
