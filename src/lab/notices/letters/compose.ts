import type { Letter } from "../../../notify/mailer.js";
import { type News, TOPIC_OF } from "../../../notify/news.js";
import type { AddressedNews } from "../../../notify/outbox.js";
import { LocalTime } from "../../../time/words.js";
import type { LabCore } from "../../core.js";
import { Preferences } from "../../preferences.js";
import { aboutInvitation, aboutPasswordReset } from "./accounts.js";
import { aboutBlock } from "./blocks.js";
import type { Desk, Draft, MailLinks } from "./draft.js";
import { aboutReservation } from "./reservations.js";

/** Puts news into plain text, from how things stand at this moment. Stale news gives nothing. */
export function compose(core: LabCore, { user, news, createdAt }: AddressedNews, links: MailLinks): Letter | undefined {
	const time = new LocalTime(new Preferences(core).timeZoneOf(user), core.clock.now());
	const draft = draftOf({ core, user, time, toldAt: createdAt, links }, news);
	if (!draft) return undefined;
	const foot = ["-- ", `${core.settings.site.name}. Times are in ${time.zone}.`];
	if (TOPIC_OF[news.kind]) foot.push(`Choose which mail you get: ${links.choices}`);
	const paragraphs = [`Hello ${user.firstName || user.login},`, ...draft.paragraphs, foot.join("\n")];
	return { subject: draft.subject, text: `${paragraphs.filter(Boolean).join("\n\n")}\n` };
}

function draftOf(desk: Desk, news: News): Draft | undefined {
	if ("reservationId" in news) return aboutReservation(desk, news);
	if ("blockId" in news) return aboutBlock(desk, news);
	return news.kind === "invitation" ? aboutInvitation(desk, news.invitationId) : aboutPasswordReset(desk, news.resetId);
}
