import type { FormState } from "../../../templates/components/form.js";
import { CodePage } from "../../../templates/sign-in/code-page.js";
import { SignInPage } from "../../../templates/sign-in/sign-in-page.js";
import type { User } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { action, type BaseContext, type Page, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { admit, admitLocal, HALF_SIGNED_IN, type HalfSignedIn } from "./admission.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";

/** The list of methods with the local form or, if one is named, a directory's form. */
function signInPage(
	{ auth, lab, settings }: BaseContext,
	wanted: { next: string; method: string },
	form?: FormState,
): Page {
	const { next } = wanted;
	const query = { next: next === "/" ? undefined : next };
	const directory = wanted.method === "" ? undefined : auth.methods.named(wanted.method, "password");
	const methods = auth.methods.all.map(({ id, label, kind }) => ({
		label,
		href: addressOf(kind === "password" ? modes.selectauth : modes.startSignIn, { method: id, ...query }),
	}));
	const body = (
		<SignInPage
			{...{ next, form, methods, directory }}
			action={addressOf(modes.signIn)}
			back={addressOf(modes.selectauth, query)}
			forgotten={!directory && lab.notices.passwordResets.areOffered && addressOf(modes.forgotPassword)}
			hasLocal={settings.sign_in.local}
			needsAdmin={auth.firstAdmin.isNeeded()}
		/>
	);
	return { title: "Sign in", body, affiliationId: directory?.affiliationId };
}

export const selectauth = view(modes.selectauth, {
	input: inputs.selectauthInput,
	show: (context) => (context.user ? { location: context.input.next } : signInPage(context, context.input)),
});

export const signIn = action(modes.signIn, {
	input: inputs.signInInput,
	async prepare({ auth, settings, input, client }) {
		const { method, login, password } = input;
		if (method === "" && !settings.sign_in.local) throw new CarrelError("no-such-method");
		if (method === "") return auth.local.authenticate(login, password, client);
		const claims = await auth.methods.verify(method, input, client);
		return auth.pipeline.identify(auth.methods.named(method), claims);
	},
	run: (context, user) => (context.input.method === "" ? admitLocal : admit)(context, user, context.input.next),
	retry: (context, form) => signInPage(context, inputs.selectauthInput.parse(form.values), form),
});

function halfSignedIn({ auth, keepsakes }: BaseContext): { user: User; next: string } {
	const waiting = keepsakes.find<HalfSignedIn>(HALF_SIGNED_IN);
	const user = waiting && auth.local.stamped(waiting.userId, waiting.stamp);
	if (!user) throw new CarrelError("sign-in-expired");
	return { user, next: waiting.next };
}

function codePage(context: BaseContext, form?: FormState): Page {
	const { login } = halfSignedIn(context).user;
	const props = { login, form, action: addressOf(modes.enterCode), back: addressOf(modes.selectauth) };
	return { title: "Enter your code", body: <CodePage {...props} /> };
}

export const askForCode = view(modes.askForCode, { show: (context) => codePage(context) });

export const enterCode = action(modes.enterCode, {
	input: inputs.codeInput,
	prepare: (context) => context.auth.secondFactors.verify(halfSignedIn(context).user, context.input.code),
	run(context, kind) {
		const { user, next } = halfSignedIn(context);
		context.keepsakes.drop(HALF_SIGNED_IN);
		const left = counted(context.auth.secondFactors.recoveryCodesLeft(user), "recovery code");
		const notice = `You have ${left} left. If your app is lost, set it up again under Preferences.`;
		return { ...admit(context, user, next), notice: kind === "recovery" ? notice : undefined };
	},
	retry: codePage,
});
