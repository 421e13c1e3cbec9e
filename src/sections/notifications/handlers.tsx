import { NotificationsPage } from "../../../templates/notifications/notifications-page.js";
import { calendarFile } from "../../notify/calendar-file.js";
import { formWith } from "../../web/editing.js";
import { action, type Redirect, redirect, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as preferences } from "../preferences/modes.js";
import { topicsInput } from "./input.js";
import { modes } from "./modes.js";

const done = (notice: string): Redirect => redirect(modes.notifications, { notice });

export const notifications = view(modes.notifications, {
	show({ lab, user, offer, absolute }) {
		const { mail, feeds } = lab.notices;
		const key = feeds.keyOf(user);
		const props = {
			back: { label: "Preferences", href: addressOf(preferences.preferences) },
			mail: mail.isOn && {
				address: user.email,
				form: formWith({ topics: mail.topicsOf(user) }),
				save: offer(modes.chooseMail, undefined),
			},
			renew: offer(modes.renewFeed, undefined),
			feed: key !== undefined && {
				address: absolute(`${modes.calendar.path}/${key}.ics`),
				revoke: offer(modes.revokeFeed, undefined),
			},
		};
		return { title: "Mail and calendar", body: <NotificationsPage {...props} /> };
	},
});

export const chooseMail = action(modes.chooseMail, {
	input: topicsInput,
	run({ lab, user, input }) {
		lab.notices.mail.chooseTopics(user, input.topics);
		return done("Saved.");
	},
});

export const renewFeed = action(modes.renewFeed, {
	run({ lab, user }) {
		const hadOne = lab.notices.feeds.keyOf(user) !== undefined;
		lab.notices.feeds.renew(user);
		return done(
			hadOne ? "Your calendar has a new address. The old one no longer works." : "Your calendar has an address.",
		);
	},
});

export const revokeFeed = action(modes.revokeFeed, {
	run({ lab, user }) {
		lab.notices.feeds.revoke(user);
		return done("Your calendar is switched off, and its address no longer works.");
	},
});

export const calendar = view(modes.calendar, {
	async show({ lab, settings, request, time, absolute }) {
		const events = lab.notices.feeds.events(request.tail.replace(/\.ics$/, ""));
		const body = await calendarFile({ name: settings.site.name, url: absolute("/"), now: time.now }, events);
		return { filename: "calendar.ics", type: "text/calendar; charset=utf-8", body };
	},
});
