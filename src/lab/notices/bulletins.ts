import { and, eq, gt, lte, or, sql } from "drizzle-orm";
import { prepared } from "../../db/connection.js";
import { announcements, maintenanceWindows as windows } from "../../db/schema/index.js";
import { HOUR, type Period } from "../../time/clock.js";
import type { LabCore } from "../core.js";

/** What is shown at the top of every page. During a "pause", reservations run on but none starts. */
export interface Bulletin extends Period {
	kind: "announcement" | "closure" | "pause";
	message: string;
}

const showing = prepared((db) => {
	const now = sql.placeholder("now");
	const kind = sql<Bulletin["kind"]>`iif(${windows.letsRun}, 'pause', 'closure')`;
	const { start, end, message, isPublic } = announcements;
	return db
		.select({ kind, start: windows.start, end: windows.end, message: windows.message })
		.from(windows)
		.where(and(gt(windows.end, now), sql`${windows.start} - ${windows.announceHours} * ${HOUR} <= ${now}`))
		.unionAll(
			db
				.select({ kind: sql<Bulletin["kind"]>`'announcement'`, start, end, message })
				.from(announcements)
				.where(and(gt(end, now), lte(start, now), or(eq(isPublic, true), sql`${sql.placeholder("isSignedIn")}`))),
		);
});

/** The maintenance and the announcements to show at this moment, the earliest first. */
export function bulletinsFor({ db, clock }: LabCore, isSignedIn: boolean): Bulletin[] {
	const bulletins = showing(db).all({ now: clock.now(), isSignedIn: Number(isSignedIn) });
	return bulletins.sort((a, b) => a.start - b.start);
}
