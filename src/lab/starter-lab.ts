import { randomBytes } from "node:crypto";
import { and, eq, isNull } from "drizzle-orm";
import { type Db, write } from "../db/connection.js";
import * as tables from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import type { Instant } from "../time/clock.js";
import { MINUTES_IN_WEEK } from "./booking/opening-hours.js";

const STARTER_SEATS = 10;
const BOOKING_HOST = { name: "Booking only", backend: "booking", gapMinutes: 15 } as const;

/** Gives a new database its built-in rows and the starter lab, and returns the site's row. */
export function setUpSite(db: Db, now: Instant): typeof tables.site.$inferSelect {
	const existing = (): typeof tables.site.$inferSelect | undefined => db.select().from(tables.site).get();
	return existing() ?? write(db, () => existing() ?? createSite(db, now));
}

function createSite(db: Db, now: Instant): typeof tables.site.$inferSelect {
	const local = db.insert(tables.affiliations).values({ name: "Local" }).returning().get();
	db.insert(tables.userGroups).values({ name: "Everyone", everyone: true }).run();
	db.insert(tables.nodes).values({ name: "Lab" }).run();

	const image = { name: "linux-shell", prettyname: "Linux shell", backend: "sandbox" } as const;
	const description = "A private Bash shell with this server's command-line tools. It has no network.";
	const group = openToEveryone(db, { ...image, description }, now);
	const host = hostFor(db, { name: "This machine", backend: "sandbox", gapMinutes: 0 });
	for (let number = 1; number <= STARTER_SEATS; number++) {
		addComputer(db, group, { name: `sandbox-${String(number).padStart(2, "0")}`, hostId: host.id });
	}

	hostFor(db, BOOKING_HOST);

	const label = randomBytes(6).toString("hex");
	return db.insert(tables.site).values({ label, localAffiliationId: local.id }).returning().get();
}

/** Adds an existing machine for everyone to book, under an image with this pretty name, which is made if need be. */
export function addBookingOnlyComputer(
	db: Db,
	{ name, notes, prettyname }: { name: string; notes: string; prettyname: string },
	now: Instant,
): void {
	write(db, () => {
		const { computers, resourceGroups } = tables;
		const namesake = and(eq(computers.name, name), isNull(computers.deletedAt));
		if (db.select().from(computers).where(namesake).get()) {
			throw new CarrelError("name-taken", `There is already a computer named ${name}.`);
		}
		const groupOfImage = and(eq(resourceGroups.type, "computer"), eq(resourceGroups.name, `${prettyname} computers`));
		const image = { name: prettyname, prettyname, backend: "booking", icon: "computer", os: "" } as const;
		const group =
			db.select().from(resourceGroups).where(groupOfImage).get()?.id ??
			openToEveryone(db, { ...image, connectMethods: [] }, now);
		const host = hostFor(db, BOOKING_HOST);
		addComputer(db, group, { name, hostId: host.id, connectionNotes: notes });
	});
}

/** Makes an image, and a node at which everyone may reserve it. Returns the group for its computers. */
function openToEveryone(db: Db, values: typeof tables.images.$inferInsert, now: Instant): number {
	const image = db.insert(tables.images).values(values).onConflictDoNothing().returning().get();
	if (!image) throw new CarrelError("name-taken", `There is already an image named ${values.name}.`);
	db.insert(tables.imageRevisions).values({ imageId: image.id, number: 1, production: true, createdAt: now }).run();

	const root = db.select().from(tables.nodes).where(isNull(tables.nodes.parentId)).get();
	const everyone = db.select().from(tables.userGroups).where(eq(tables.userGroups.everyone, true)).get();
	const nodeId = db.insert(tables.nodes).values({ parentId: root?.id, name: image.prettyname }).returning().get().id;
	db.insert(tables.grants)
		.values({ nodeId, groupId: everyone?.id, rights: ["imageCheckOut"] })
		.run();

	const attachedGroup = (type: "image" | "computer"): number => {
		const name = `${image.prettyname} ${type}s`;
		const groupId = db.insert(tables.resourceGroups).values({ type, name }).returning().get().id;
		db.insert(tables.attachments)
			.values({ nodeId, groupId, rights: ["available"] })
			.run();
		return groupId;
	};
	const mapping = { imageGroupId: attachedGroup("image"), computerGroupId: attachedGroup("computer") };
	db.insert(tables.mappings).values(mapping).run();
	db.insert(tables.resourceGroupMembers).values({ groupId: mapping.imageGroupId, resourceId: image.id }).run();
	return mapping.computerGroupId;
}

function hostFor(db: Db, host: typeof tables.hosts.$inferInsert): tables.Host {
	const existing = db.select().from(tables.hosts).where(eq(tables.hosts.backend, host.backend)).get();
	return existing ?? db.insert(tables.hosts).values(host).returning().get();
}

function addComputer(db: Db, groupId: number, values: typeof tables.computers.$inferInsert): void {
	const { schedules } = tables;
	const name = "Always open";
	const schedule =
		db.select().from(schedules).where(eq(schedules.name, name)).get() ??
		db
			.insert(schedules)
			.values({ name, timeZone: "UTC", ranges: [[0, MINUTES_IN_WEEK]] })
			.returning()
			.get();
	const computer = db
		.insert(tables.computers)
		.values({ ...values, scheduleId: schedule.id })
		.returning()
		.get();
	db.insert(tables.resourceGroupMembers).values({ groupId, resourceId: computer.id }).run();
}
