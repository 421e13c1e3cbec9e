import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { isTimeZone, machineTimeZone } from "../time/zones.js";
import { methodsSchema } from "./auth/index.js";
import { mailSchema } from "./mail.js";
import { metricsSchema } from "./metrics.js";
import { settingsTemplate } from "./settings-template.js";
import { createOnce, readTomlFile } from "./toml-file.js";
import { backupsSchema, retentionSchema } from "./upkeep.js";
import { flag, networks, table, text, whole } from "./values.js";

function isSiteAddress(address: string): boolean {
	return /^https?:\/\/[^/?#@]+(\/[\w~-][\w.~-]*)*\/?$/i.test(address) && URL.canParse(address);
}

const port = whole(0, 65535);
const minutes = whole(1, 525_600);

/** The keys of `carrel.toml`, with their defaults. */
export const settingsSchema = z
	.strictObject({
		site: table({
			name: text.max(60, "must be 60 characters or fewer").default("Carrel"),
			time_zone: text.refine(isTimeZone, 'must name a time zone, such as "Europe/Berlin"').default(machineTimeZone),
		}).prefault({}),
		server: table({
			host: text.default("127.0.0.1"),
			port: port.default(8080),
			ssh_port: port.default(2222),
			public_url: text
				.refine(isSiteAddress, {
					error: 'must be an address such as "https://lab.example.edu" or "https://example.edu/lab/"',
					abort: true,
				})
				.transform((url) => new URL(url).href.replace(/\/$/, ""))
				.optional(),
			trusted_proxies: networks.default([]),
			requests_per_minute: whole(60, 1_000_000_000).default(3000),
			most_connections: whole(10, 1_000_000).default(10_000),
			log_level: z
				.enum(["debug", "info", "warn", "error", "silent"], 'must be "debug", "info", "warn", "error" or "silent"')
				.default("info"),
		}).prefault({}),
		sign_in: table({
			lifetime_hours: whole(1, 8760).default(12),
			local: flag.default(true),
			admins_need_second_factor: flag.default(false),
		}).prefault({}),
		auth: methodsSchema,
		reservations: table({
			default_minutes: minutes.default(60),
			connect_within_minutes: minutes.default(15),
			days_ahead: whole(1, 3650).default(90),
			wait_minutes: minutes.default(120),
		}).prefault({}),
		blocks: table({
			most_seats: whole(1, 10_000).default(70),
			release_minutes: minutes.default(15),
			start_ahead_minutes: whole(0, 240).default(15),
		}).prefault({}),
		limits: table({
			initial_minutes: minutes.default(240),
			total_minutes: minutes.default(360),
			extension_minutes: whole(0, 525_600).default(60),
			at_once: whole(1, 1000).default(1),
			weekly_hours: whole(1, 100_000).optional(),
		})
			.refine((limits) => limits.total_minutes >= limits.initial_minutes, {
				path: ["total_minutes"],
				error: "must be at least limits.initial_minutes",
			})
			.prefault({}),
		seats: table({
			processes: whole(16, 100_000).default(512),
			temp_mb: whole(1, 1_000_000).default(512),
			start_ahead_minutes: whole(0, 120).default(5),
			warn_minutes: minutes.default(10),
		}).prefault({}),
		homes: table({
			save_every_seconds: whole(1, 3600).default(30),
			keep_free_mb: whole(0, 1_000_000_000).default(500),
		}).prefault({}),
		sandbox: table({
			processes: whole(16, 100_000).default(256),
			disk_mb: whole(1, 1_000_000).default(256),
			first_uid: whole(1000, 2_000_000_000).default(2_000_000),
		}).prefault({}),
		backups: backupsSchema,
		retention: retentionSchema,
		mail: mailSchema,
		metrics: metricsSchema,
		example: table({
			enabled: flag.default(false),
		}).prefault({}),
	})
	.refine(({ sign_in, auth }) => sign_in.local || auth.length > 0, {
		path: ["sign_in", "local"],
		error: "can be false only if there is an [[auth]] method, or nobody could sign in",
	})
	.refine(({ mail, server }) => !mail.host || server.public_url, {
		path: ["mail", "host"],
		error: "needs server.public_url, from which the links in mail are made",
	});

export type Settings = z.output<typeof settingsSchema>;

/** Reads `carrel.toml` in a data folder, writing it first if there is none. */
export function loadSettings(folder: string): Settings {
	const path = join(folder, "carrel.toml");
	if (!existsSync(path)) createOnce(path, settingsTemplate(settingsSchema.parse({})));
	return readTomlFile(path, settingsSchema);
}
