import { openInvitationOf } from "../../manage/invitations.js";
import { mayResetByMail, openResetOf } from "../password-resets.js";
import type { Desk, Draft } from "./draft.js";

/** The link of an invitation that is still open. */
export function aboutInvitation({ core, user, time, links }: Desk, id: string): Draft | undefined {
	const invitation = openInvitationOf(core, id);
	if (!invitation) return undefined;
	const site = core.settings.site.name;
	return {
		subject: `Choose your password for ${site}`,
		paragraphs: [
			`You have an account at ${site}, with the username ${user.login}. Choose its password here:`,
			links.invitation(invitation.key),
			`The link works once, until ${time.stamp(invitation.expiresAt)}.`,
		],
	};
}

/** The link for a forgotten password, while it is open. */
export function aboutPasswordReset({ core, user, time, links }: Desk, id: string): Draft | undefined {
	const reset = openResetOf(core, id);
	if (!reset) return undefined;
	const site = core.settings.site.name;
	const how = mayResetByMail(core, user)
		? ["Choose one here:", links.passwordReset(reset.key), `The link works once, until ${time.stamp(reset.expiresAt)}.`]
		: ['An admin with no second factor gets no link by mail. Ask another admin, or run "carrel user reset".'];
	return {
		subject: `A new password for ${site}`,
		paragraphs: [
			`Someone has asked for a new password for your account ${user.login} at ${site}.`,
			...how,
			"If that was not you, do nothing. Your password stays as it is.",
		],
	};
}
