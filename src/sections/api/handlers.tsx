import { ReferencePage } from "../../../templates/api/reference-page.js";
import { NewTokenPage, TokensPage } from "../../../templates/api/token-pages.js";
import type { FormState } from "../../../templates/components/form.js";
import { API_ROOT, DOCUMENT_PATH } from "../../api/json/addresses.js";
import { describeApi } from "../../api/json/reference.js";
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
	const links = { back: addressOf(preferenceModes.preferences), reference: addressOf(modes.api) };
	return {
		title: "API tokens",
		body: <TokensPage {...{ tokens, time, offers, failed, links }} lifetimes={LIFETIMES} />,
	};
}

const reference = describeApi();

export const api = view(modes.api, {
	show({ absolute }) {
		const links = { document: DOCUMENT_PATH, tokens: addressOf(modes.apiTokens) };
		return { title: "JSON API", body: <ReferencePage {...reference} root={absolute(API_ROOT)} links={links} /> };
	},
});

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
		const body = <NewTokenPage token={token} api={absolute(API_ROOT)} back={addressOf(modes.apiTokens)} />;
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
