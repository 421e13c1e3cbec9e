import type { User } from "../../db/schema/index.js";
import type { LabCore } from "../core.js";
import { type Bulletin, bulletinsFor } from "./bulletins.js";
import { Feeds } from "./feeds.js";
import { Mail } from "./mail.js";
import { PasswordResets } from "./password-resets.js";

/** What users are told: on pages, by mail and in their calendars. */
export class Notices {
	readonly mail: Mail;
	readonly feeds: Feeds;
	readonly passwordResets: PasswordResets;

	constructor(private readonly core: LabCore) {
		this.mail = new Mail(core);
		this.feeds = new Feeds(core);
		this.passwordResets = new PasswordResets(core);
	}

	/** What to show this user, or a stranger, at the top of every page. */
	bulletins(user: User | undefined): Bulletin[] {
		return bulletinsFor(this.core, user !== undefined);
	}
}
