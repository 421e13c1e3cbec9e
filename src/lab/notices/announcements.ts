import { eq, gt } from "drizzle-orm";
import { type Announcement, announcements, type Snapshot } from "../../db/schema/index.js";
import { type AuditSubject, type Authority, found, insist } from "../manage/authority.js";
import { checkUnchanged, snapshot } from "../manage/snapshots.js";
import { checkPeriod, periodInUtc } from "./periods.js";

export type AnnouncementDetails = Omit<Announcement, "id">;

const subjectOf = ({ id, message }: Announcement): AuditSubject => ({
	type: "announcement",
	id,
	name: message.slice(0, 60),
});

function snapshotOf(details: AnnouncementDetails): Snapshot {
	return snapshot({ Message: details.message, ...periodInUtc(details), "Before sign-in": details.isPublic });
}

/** Messages that staff put at the top of every page. */
export class Announcements {
	constructor(private readonly by: Authority) {}

	/** Those that are showing or still to come. */
	list(): Announcement[] {
		const { db, core } = this.by;
		insist(this.by.permits("postNotices"));
		return db
			.select()
			.from(announcements)
			.where(gt(announcements.end, core.clock.now()))
			.orderBy(announcements.start)
			.all();
	}

	get(id: number): Announcement & { snapshot: Snapshot } {
		insist(this.by.permits("postNotices"));
		const announcement = found(this.by.db.select().from(announcements).where(eq(announcements.id, id)).get());
		return { ...announcement, snapshot: snapshotOf(announcement) };
	}

	add(details: AnnouncementDetails): Announcement {
		const { by } = this;
		return by.change(() => {
			insist(by.permits("postNotices"));
			checkPeriod(details, by.core.clock.now());
			const announcement = by.db.insert(announcements).values(details).returning().get();
			by.record("posted", subjectOf(announcement), { after: snapshotOf(details) });
			return announcement;
		});
	}

	save(id: number, details: AnnouncementDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const announcement = this.get(id);
			checkUnchanged(seen, announcement.snapshot);
			checkPeriod(details, by.core.clock.now());
			by.db.update(announcements).set(details).where(eq(announcements.id, id)).run();
			by.record("changed", subjectOf(announcement), { before: announcement.snapshot, after: snapshotOf(details) });
		});
	}

	delete(id: number): void {
		const { by } = this;
		by.change(() => {
			const announcement = this.get(id);
			by.db.delete(announcements).where(eq(announcements.id, id)).run();
			by.record("deleted", subjectOf(announcement), { before: announcement.snapshot });
		});
	}
}
