import type { FormState } from "../../../templates/components/form.js";
import { PreferencesPage } from "../../../templates/preferences/preferences-page.js";
import { hashPassword } from "../../auth/credentials.js";
import { timeZoneNames } from "../../time/zones.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { passwordInput, timeZoneInput } from "./input.js";
import { modes } from "./modes.js";

function page({ user, time, offer }: UserContext, failed: { zone?: FormState; password?: FormState } = {}): Page {
	const offers = { zone: offer(modes.setTimeZone, undefined), password: offer(modes.changePassword, undefined) };
	const zones = [...new Set([...timeZoneNames(), time.zone])].sort();
	return { title: "Preferences", body: <PreferencesPage {...{ login: user.login, time, zones, offers, failed }} /> };
}

export const preferences = view(modes.preferences, { show: (context) => page(context) });

export const setTimeZone = action(modes.setTimeZone, {
	input: timeZoneInput,
	run({ lab, user, input }) {
		lab.preferences.setTimeZone(user, input.zone);
		return redirect(modes.preferences, { notice: `Times are now shown in ${input.zone}.` });
	},
	retry: (context, zone) => page(context, { zone }),
});

export const changePassword = action(modes.changePassword, {
	input: passwordInput,
	async prepare({ auth, user, input, client }) {
		await auth.local.confirm(user, input.current, client);
		return hashPassword(input.password);
	},
	run({ auth, user, signIn }, hash) {
		auth.local.setPassword(user, hash);
		auth.signIns.revokeOthers(signIn);
		return redirect(modes.preferences, { notice: "Your password is changed, and you are signed out everywhere else." });
	},
	retry: (context, password) => page(context, { password }),
});
