import { randomBytes } from "node:crypto";
import { LOCAL } from "../config/auth/common.js";
import { type Db, write } from "../db/connection.js";
import * as tables from "../db/schema/index.js";
import type { Instant } from "../time/clock.js";
import { MINUTES_IN_WEEK } from "./booking/opening-hours.js";

const STARTER_SEATS = 10;

type SiteRow = typeof tables.site.$inferSelect;

/** Gives a new database its built-in rows and, unless told not to, the starter lab. Returns the site's row. */
export function setUpSite(db: Db, now: Instant, { starterLab = true } = {}): SiteRow {
	const existing = (): SiteRow | undefined => db.select().from(tables.site).get();
	const create = (): SiteRow => {
		const local = db.insert(tables.affiliations).values({ name: LOCAL.affiliation }).returning().get();
		const everyone = db.insert(tables.userGroups).values(EVERYONE).returning().get();
		const root = db.insert(tables.nodes).values({ name: "Lab" }).returning().get();
		const { thisMachine } = addBuiltInHosts(db);
		if (starterLab) addStarterLab(db, now, { everyone, root, host: thisMachine });
		return labelSite(db, local.id);
	};
	return existing() ?? write(db, () => existing() ?? create());
}

/** The built-in group that holds every user. */
export const EVERYONE = { name: "Everyone", everyone: true };

/** Adds the two hosts that every site has. */
export function addBuiltInHosts(db: Db): Record<"thisMachine" | "bookingOnly", tables.Host> {
	const add = (name: string, backend: tables.Backend, gapMinutes: number): tables.Host =>
		db.insert(tables.hosts).values({ name, backend, gapMinutes }).returning().get();
	return { thisMachine: add("This machine", "sandbox", 0), bookingOnly: add("Booking only", "booking", 15) };
}

/** Writes the row that makes a database a site. */
export function labelSite(db: Db, localAffiliationId: number): SiteRow {
	return db
		.insert(tables.site)
		.values({ label: randomBytes(6).toString("hex"), localAffiliationId })
		.returning()
		.get();
}

function addStarterLab(db: Db, now: Instant, builtIn: Record<"everyone" | "root" | "host", { id: number }>): void {
	const { everyone, root, host } = builtIn;
	const always = db
		.insert(tables.schedules)
		.values({ name: "Always open", timeZone: "UTC", ranges: [[0, MINUTES_IN_WEEK]] })
		.returning()
		.get();

	const description = "A private Bash shell with this server's command-line tools. It has no network.";
	const image = db
		.insert(tables.images)
		.values({ name: "linux-shell", prettyname: "Linux shell", kind: "sandbox", description, homeMb: 200 })
		.returning()
		.get();
	db.insert(tables.imageRevisions).values({ imageId: image.id, number: 1, production: true, createdAt: now }).run();
	const names = Array.from({ length: STARTER_SEATS }, (_, index) => `sandbox-${String(index + 1).padStart(2, "0")}`);
	const computers = db
		.insert(tables.computers)
		.values(names.map((name) => ({ name, hostId: host.id, scheduleId: always.id })))
		.returning()
		.all();

	const nodeId = db.insert(tables.nodes).values({ parentId: root.id, name: image.prettyname }).returning().get().id;
	db.insert(tables.grants)
		.values({ nodeId, groupId: everyone.id, rights: ["imageCheckOut"] })
		.run();
	const available = (type: tables.ResourceType, members: { id: number }[]): number => {
		const groupId = db
			.insert(tables.resourceGroups)
			.values({ type, name: `${image.prettyname} ${type}s` })
			.returning()
			.get().id;
		db.insert(tables.resourceGroupMembers)
			.values(members.map(({ id }) => ({ groupId, resourceId: id })))
			.run();
		db.insert(tables.attachments)
			.values({ nodeId, groupId, rights: ["available"] })
			.run();
		return groupId;
	};
	db.insert(tables.mappings)
		.values({ imageGroupId: available("image", [image]), computerGroupId: available("computer", computers) })
		.run();
}
