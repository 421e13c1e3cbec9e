import { eq } from "drizzle-orm";
import { type User, users } from "../db/schema/index.js";
import type { LabCore } from "./core.js";

/** What each user decides for themselves. */
export class Preferences {
	constructor(private readonly core: LabCore) {}

	/** The zone in which a user sees and enters times. */
	timeZoneOf(user: User | undefined): string {
		return user?.timeZone ?? this.core.settings.site.time_zone;
	}

	setTimeZone(user: User, timeZone: string): void {
		this.core.db.update(users).set({ timeZone }).where(eq(users.id, user.id)).run();
	}
}
