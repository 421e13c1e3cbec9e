import { PreferencesPage } from "../../../templates/preferences/preferences-page.js";
import { hashChosenPassword } from "../../auth/credentials.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { editor, type Failures } from "../../web/editing.js";
import { rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, type Redirect, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as apiModes } from "../api/modes.js";
import { modes as notificationModes } from "../notifications/modes.js";
import { modes as factorModes } from "../second-factor/modes.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";

const done = (notice: string): Redirect => redirect(modes.preferences, { notice });

function page({ lab, auth, user, signIn, time, offer }: UserContext, failures: Failures = {}): Page {
	const { form, basis } = editor({ ...user, timeZone: time.zone }, lab.preferences.snapshotOf(user), failures);
	const keys = lab.preferences.keysOf(user);
	const signIns = auth.signIns.of(user).map((one) => ({ ...one, isThis: one.id === signIn.id }));
	const offers = {
		profile: offer(modes.saveProfile, basis),
		password: offer(modes.changePassword, undefined),
		addKeys: offer(modes.addKeys, undefined),
		removeKey: offer(
			modes.removeKey,
			keys.map(({ id }) => id),
		),
		signOut: offer(
			modes.signOutElsewhere,
			signIns.map(({ id }) => id),
		),
	};
	const isLocal = user.affiliationId === auth.local.affiliationId;
	const secondFactor = isLocal && { isOn: auth.secondFactors.has(user), href: addressOf(factorModes.secondFactor) };
	const elsewhere = {
		myData: addressOf(modes.myData),
		notifications: addressOf(notificationModes.notifications),
		apiTokens: { count: auth.apiTokens.of(user).length, href: addressOf(apiModes.apiTokens) },
	};
	return {
		title: "Preferences",
		body: (
			<PreferencesPage
				{...{ login: user.login, form, keys, signIns, time, offers, secondFactor, ...elsewhere, ...failures }}
			/>
		),
	};
}

export const preferences = view(modes.preferences, { show: (context) => page(context) });

export const myData = view(modes.myData, {
	show: ({ staff, user }) => ({
		filename: "my-data.json",
		type: "application/json",
		body: staff.users.personalData(user.id),
	}),
});

export const saveProfile = action(modes.saveProfile, {
	input: inputs.profileInput,
	run({ lab, user, data: { seen }, input }) {
		lab.preferences.save(user, input, seen);
		return done("Saved.");
	},
	retry: (context, form) => page(context, { edit: { ...form, ...context.data } }),
});

export const changePassword = action(modes.changePassword, {
	input: inputs.passwordInput,
	async prepare({ auth, user, input, client }) {
		await auth.local.confirm(user, input.current, client);
		return hashChosenPassword(input.password);
	},
	run({ lab, auth, user, signIn }, hash) {
		lab.preferences.setPassword(user, hash);
		auth.signIns.revokeOthers(signIn);
		return done("Your password is changed, and you are signed out everywhere else.");
	},
	retry: (context, other) => page(context, { other }),
});

export const addKeys = action(modes.addKeys, {
	input: inputs.keysInput,
	run({ lab, user, input }) {
		lab.preferences.addKeys(user, input.keys);
		return done("You can now connect with that key, and need no password.");
	},
	retry: (context, form) =>
		page(context, { other: inputs.holdsPrivateKey(form.values.keys) ? { ...form, values: {} } : form }),
});

export const removeKey = action(modes.removeKey, {
	input: rowInput,
	run({ lab, user, data, input }) {
		lab.preferences.removeKey(user, oneOf(data, input.row));
		return done("The key is removed.");
	},
});

export const signOutElsewhere = action(modes.signOutElsewhere, {
	input: rowInput,
	run({ auth, data, input }) {
		const id = data[input.row];
		if (!id) throw new CarrelError("not-offered");
		auth.signIns.revoke({ id });
		return done("You are signed out there.");
	},
});
