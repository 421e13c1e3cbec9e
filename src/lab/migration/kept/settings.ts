import { sql } from "drizzle-orm";
import type { Settings } from "../../../config/settings.js";
import { groupMembers, userGroups, users } from "../../../db/schema/index.js";
import { insertAll, type Migration } from "../migration.js";
import type { StagedDump } from "../staged-dump.js";

/** VCL's API took any start, so this is as far as the setting goes. */
const DAYS_AHEAD = 3650;

type Limits = Omit<Settings["limits"], "weekly_hours">;

/** In VCL, someone in no group had the lengths of the group adminUsers, and one reservation at a time. */
function limitsWithoutGroup(dump: StagedDump): Limits {
	const admins = dump.rows("usergroup").find(({ name }) => name === "adminUsers");
	return {
		initial_minutes: admins?.initialmaxtime ?? 480,
		total_minutes: admins?.totalmaxtime ?? 600,
		extension_minutes: admins?.maxextendtime ?? 180,
		at_once: 1,
	};
}

/** The settings with which Carrel behaves as this VCL site did. */
export function settingsLikeVcl(dump: StagedDump, zone: string): Record<string, Record<string, string | number>> {
	return { site: { time_zone: zone }, reservations: { days_ahead: DAYS_AHEAD }, limits: limitsWithoutGroup(dump) };
}

/** If the site's limits are not VCL's, as in hand-written settings, those who had no group get one that has VCL's. */
export function keepLimitsWithoutGroup({ db, dump, report, settings }: Migration): void {
	const limits = limitsWithoutGroup(dump);
	if (Object.entries(limits).every(([key, value]) => settings.limits[key as keyof Limits] === value)) return;
	const alone = db.select().from(users).where(sql`id not in (select user_id from group_members)`).all();
	if (alone.length === 0) return;
	const name = "Had no group (VCL)";
	const { initial_minutes: initialMinutes, total_minutes: totalMinutes, extension_minutes: extensionMinutes } = limits;
	const group = db
		.insert(userGroups)
		.values({ name, initialMinutes, totalMinutes, extensionMinutes, atOnce: 1 })
		.returning()
		.get();
	insertAll(
		db,
		groupMembers,
		alone.map(({ id }) => ({ userId: id, groupId: group.id })),
	);
	for (const { login } of alone)
		report.note("added", `Users in no group joined “${name}”, which has the limits that they had`, login);
}
