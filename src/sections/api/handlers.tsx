import { NewTokenPage, TokensPage } from "../../../templates/api/token-pages.js";
import type { FormState } from "../../../templates/components/form.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as preferenceModes } from "../preferences/modes.js";
import { LIFETIMES, tokenInput } from "./input.js";
import { modes } from "./modes.js";

function tokensPage({ auth, user, time, offer }: UserContext, failed?: FormState): Page {
	const tokens = auth.apiTokens.of(user);
	const ids = tokens.map(({ id }) => id);
	const offers = { make: offer(modes.makeApiToken, undefined), revoke: offer(modes.revokeApiToken, ids) };
	const back = addressOf(preferenceModes.preferences);
	return {
		title: "API tokens",
		body: <TokensPage {...{ tokens, time, offers, failed, back }} lifetimes={LIFETIMES} />,
	};
}

export const apiTokens = view(modes.apiTokens, { show: (context) => tokensPage(context) });

export const makeApiToken = action(modes.makeApiToken, {
	input: tokenInput,
	run({ auth, lab, sealer, user, input, offer }) {
		const token = auth.apiTokens.make(user, input);
		lab.preferences.noteApiToken(user, "made", input.name);
		return redirect(offer(modes.newApiToken, sealer.seal(token)));
	},
	retry: tokensPage,
});

export const newApiToken = view(modes.newApiToken, {
	show({ sealer, data, absolute }) {
		const token = sealer.open(data);
		if (token === undefined) throw new CarrelError("offer-expired");
		const body = <NewTokenPage token={token} api={absolute("/api/v1")} back={addressOf(modes.apiTokens)} />;
		return { title: "Your new token", body };
	},
});

export const revokeApiToken = action(modes.revokeApiToken, {
	input: rowInput,
	run({ auth, lab, user, data, input }) {
		const token = auth.apiTokens.revoke(user, oneOf(data, input.row));
		if (token) lab.preferences.noteApiToken(user, "revoked", token.name);
		return redirect(modes.apiTokens, { notice: "The token is revoked." });
	},
});
