import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";

/** How a host makes seats. "docker" is any engine with Docker's API, and "ssh" is for lab computers. */
export const BACKENDS = ["sandbox", "docker", "swarm", "libvirt", "ssh", "booking"] as const;

export type Backend = (typeof BACKENDS)[number];

/** What an image runs as. "account" is one on a lab computer. */
export const IMAGE_KINDS = ["sandbox", "container", "vm", "account", "booking"] as const;

export type ImageKind = (typeof IMAGE_KINDS)[number];

export const CONNECT_METHODS = ["ssh", "terminal", "desktop", "rdp"] as const;

export type ConnectMethod = (typeof CONNECT_METHODS)[number];

/** What a container or a VM can reach. Under neither does it reach another seat, or take connections. */
export type Network = "none" | "outbound";

export const images = sqliteTable("images", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
	prettyname: text().notNull(),
	description: text().notNull().default(""),
	usageNotes: text().notNull().default(""),
	icon: text({ enum: ["terminal", "computer", "code", "database", "chart", "flask", "pen"] })
		.notNull()
		.default("terminal"),
	os: text().notNull().default("Linux"),
	/** What VCL's API calls its OS, and that OS's family. */
	osName: text().notNull().default("linux"),
	osType: text().notNull().default("linux"),
	/** A booking-only computer builds nothing, and so can stand for an image of any kind. */
	kind: text().$type<ImageKind>().notNull(),
	platform: text().notNull().default("any"),
	minCores: integer().notNull().default(0),
	minMemoryMb: integer().notNull().default(0),
	minSpeedMhz: integer().notNull().default(0),
	minNetworkMbps: integer().notNull().default(0),
	connectMethods: text({ mode: "json" }).$type<ConnectMethod[]>().notNull().default(["ssh", "terminal"]),
	network: text().$type<Network>().notNull().default("none"),
	/** The quota of the home that each user keeps from one reservation to the next. Null if none is kept. */
	homeMb: integer(),
	/** A reservation ends once it has had no connection for this long. */
	idleMinutes: integer(),
	/** How many seats are kept started, for whoever comes next. */
	warmSeats: integer().notNull().default(0),
	/** The images of the further machines that come with it, one entry for each. */
	partIds: text({ mode: "json" }).$type<number[]>().notNull().default([]),
	/** Whether its reservations last even if nobody is connected. */
	unattended: integer({ mode: "boolean" }).notNull().default(false),
	maxConcurrent: integer(),
	/** Caps a reservation's length, both when it is made and after extensions. */
	maxMinutes: integer(),
	reservable: integer({ mode: "boolean" }).notNull().default(true),
	ownerId: integer().references(() => users.id, { onDelete: "set null" }),
	deletedAt: integer(),
});

export type Image = typeof images.$inferSelect;

export const imageRevisions = sqliteTable(
	"image_revisions",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		number: integer().notNull(),
		production: integer({ mode: "boolean" }).notNull().default(false),
		comment: text().notNull().default(""),
		/** The container image, or the VM's disk. */
		source: text().notNull().default(""),
		/** The host on which it was captured, and from which others copy it. */
		originId: integer().references(() => hosts.id, { onDelete: "set null" }),
		createdAt: integer().notNull(),
	},
	(table) => [
		uniqueIndex("image_revisions_number").on(table.imageId, table.number),
		uniqueIndex("image_revisions_production").on(table.imageId).where(sql`production = 1`),
	],
);

/** Minutes from Sunday 00:00, as `[opens, closes]`. Always open is `[0, 10080]`. */
export type WeeklyRange = [opens: number, closes: number];

export const schedules = sqliteTable("schedules", {
	id: integer().primaryKey({ autoIncrement: true }),
	name: text().notNull().unique(),
	timeZone: text().notNull(),
	ranges: text({ mode: "json" }).$type<WeeklyRange[]>().notNull(),
	/** Whole days in the schedule's zone, as `2031-12-25`. */
	closedDates: text({ mode: "json" }).$type<string[]>().notNull().default([]),
	ownerId: integer().references(() => users.id, { onDelete: "set null" }),
});

export type Schedule = typeof schedules.$inferSelect;

export const hosts = sqliteTable(
	"hosts",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		name: text().notNull(),
		backend: text().$type<Backend>().notNull(),
		/** Where its engine or hypervisor is. A Swarm has a line for each node. */
		address: text().notNull().default(""),
		/** The account with which Carrel signs in to lab computers. */
		account: text().notNull().default(""),
		/** The libvirt storage pool that holds the VMs' disks. */
		storage: text().notNull().default(""),
		/** Sealed TLS credentials. */
		tls: text(),
		/** How many seats it builds at the same time. Others queue. */
		startsAtOnce: integer().notNull().default(4),
		/** The least time between two reservations of one computer. */
		gapMinutes: integer().notNull(),
		/** Why the host cannot make seats and what to do about it, or null if its last check passed. */
		problem: text(),
		/** What its last good check found there. */
		findings: text().notNull().default(""),
		/** Random for each check that staff ask for, so that no earlier result passes for its own. Its result clears it. */
		testId: integer(),
		deletedAt: integer(),
	},
	(table) => [uniqueIndex("hosts_name").on(table.name).where(sql`deleted_at is null`)],
);

export type Host = typeof hosts.$inferSelect;

/** The SSH host key that each machine had when Carrel first reached it. */
export const hostKeys = sqliteTable("host_keys", {
	/** As `host:port`. */
	address: text().primaryKey(),
	/** In SSH's wire format, as base64. */
	key: text().notNull(),
	pinnedAt: integer().notNull(),
});

/** A revision's source on its way to a host, or there. */
export const fetches = sqliteTable(
	"fetches",
	{
		hostId: integer()
			.notNull()
			.references(() => hosts.id),
		source: text().notNull(),
		state: text({ enum: ["fetching", "done", "failed"] }).notNull(),
		percent: integer(),
		problem: text().notNull().default(""),
		/** When it reached this state. */
		at: integer().notNull(),
	},
	(table) => [primaryKey({ columns: [table.hostId, table.source] })],
);

export const computers = sqliteTable(
	"computers",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		name: text().notNull(),
		hostId: integer()
			.notNull()
			.references(() => hosts.id),
		/** A computer with no schedule is never open. */
		scheduleId: integer().references(() => schedules.id),
		state: text({ enum: ["available", "maintenance", "failed"] })
			.notNull()
			.default("available"),
		/** Why it is not available. */
		stateReason: text().notNull().default(""),
		/** A lab computer's `name[:port]`, if that is not its name. */
		address: text().notNull().default(""),
		/** Why a lab computer cannot be reached, or null if its last check passed. */
		problem: text(),
		platform: text().notNull().default("any"),
		cores: integer().notNull().default(1),
		memoryMb: integer().notNull().default(1024),
		speedMhz: integer().notNull().default(0),
		networkMbps: integer().notNull().default(0),
		/** How to reach a booking-only computer. Only the user who has it sees them. */
		connectionNotes: text().notNull().default(""),
		/** When its last user left. The host's gap counts from here. */
		vacatedAt: integer().notNull().default(0),
		/** Failures since its last good start. The computers with the fewest are booked first. */
		recentFailures: integer().notNull().default(0),
		ownerId: integer().references(() => users.id, { onDelete: "set null" }),
		deletedAt: integer(),
	},
	(table) => [
		uniqueIndex("computers_name").on(table.name).where(sql`deleted_at is null`),
		index("computers_host").on(table.hostId),
	],
);

export type Computer = typeof computers.$inferSelect;
