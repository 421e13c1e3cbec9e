import type { FormState } from "../../../templates/components/form.js";
import { CookieLost } from "../../../templates/sign-in/cookie-lost.js";
import { InvitationPage } from "../../../templates/sign-in/invitation-page.js";
import { SetupPage } from "../../../templates/sign-in/setup-page.js";
import { SignInPage } from "../../../templates/sign-in/sign-in-page.js";
import { hashPassword } from "../../auth/credentials.js";
import type { Identity } from "../../auth/pipeline.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { action, type BaseContext, type Page, type Redirect, redirect, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { pages } from "../links.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";

function signInPage({ auth }: BaseContext, next: string, form?: FormState): Page {
	const props = { action: addressOf(modes.signIn), needsAdmin: auth.firstAdmin.isNeeded(), next, form };
	return { title: "Sign in", body: <SignInPage {...props} /> };
}

function setupPage({ auth }: BaseContext, key: string, form?: FormState): Page {
	auth.firstAdmin.checkKey(key);
	return { title: "Welcome", body: <SetupPage action={addressOf(modes.createAdmin)} setupKey={key} form={form} /> };
}

/** Where every method ends. The detour carries proof of the sign-in, so that a lost cookie can be told for what it is. */
function admit({ auth, client, sealer, setSignInCookie }: BaseContext, identity: Identity, next: string): Redirect {
	const { id, token } = auth.pipeline.admit(identity, client);
	setSignInCookie(token);
	return redirect(modes.checkCookie, { query: { proof: sealer.seal(`sign-in ${id}`), next } });
}

export const selectauth = view(modes.selectauth, {
	input: inputs.selectauthInput,
	show: (context) => (context.user ? { location: context.input.next } : signInPage(context, context.input.next)),
});

export const signIn = action(modes.signIn, {
	input: inputs.signInInput,
	prepare: ({ auth, input, client }) => auth.local.authenticate(input.login, input.password, client),
	run(context, identity) {
		if (context.signIn) context.auth.signIns.revoke(context.signIn);
		return admit(context, identity, context.input.next);
	},
	retry: (context, form) => signInPage(context, inputs.returnAddress.parse(form.values.next), form),
});

export const checkCookie = view(modes.checkCookie, {
	input: inputs.checkCookieInput,
	show({ auth, sealer, settings, signIn, input: { proof, next } }) {
		const started = auth.signIns.byId(sealer.open(proof)?.replace("sign-in ", "") ?? "");
		if (!started || started.id === signIn?.id) return { location: next };
		const error = new CarrelError("cookie-lost");
		const props = { publicUrl: settings.server.public_url, retry: addressOf(modes.selectauth, { next }) };
		return { title: error.entry.title, body: <CookieLost {...error.entry} {...props} />, error };
	},
});

export const signOut = action(modes.signOut, {
	run({ auth, signIn, setSignInCookie }) {
		auth.signIns.revoke(signIn);
		setSignInCookie(null);
		return redirect(modes.selectauth, { notice: "You have signed out." });
	},
});

export const setup = view(modes.setup, {
	input: inputs.setupInput,
	show: (context) => setupPage(context, context.input.key),
});

export const createAdmin = action(modes.createAdmin, {
	input: inputs.createAdminInput,
	prepare({ auth, input }) {
		if (!auth.firstAdmin.isKey(input.key)) throw new CarrelError("setup-closed");
		return hashPassword(input.password);
	},
	run(context, hash) {
		// The second half of a double click.
		if (!context.auth.firstAdmin.isNeeded()) return redirect(modes.selectauth, { notice: "The admin has been made." });
		const { affiliationId, login } = context.auth.firstAdmin.create(context.input.key, context.input.login, hash);
		return { ...admit(context, { affiliationId, login }, "/"), notice: "Your lab is ready, and you are its admin." };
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
		return hashPassword(input.password);
	},
	run(context, hash) {
		const { affiliationId, login } = context.lab.acceptInvitation(context.input.key, hash);
		return { ...admit(context, { affiliationId, login }, "/"), notice: `Welcome. Your username is ${login}.` };
	},
	retry: (context, form) => invitationPage(context, String(form.values.key), form),
});

export const stopViewing = action(modes.stopViewing, {
	run({ lab, signIn }) {
		lab.as(signIn.user).users.viewAs(signIn.id, null);
		return { location: signIn.viewingAs ? pages.user(signIn.viewingAs.id) : "/" };
	},
});
