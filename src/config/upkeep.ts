import { flag, table, text, whole } from "./values.js";

const days = whole(30, 36_500);

/** The `[backups]` table. */
export const backupsSchema = table({
	every_hours: whole(0, 8760).default(24),
	keep: whole(1, 10_000).default(7),
	folder: text.default("backups"),
	homes: flag.default(false),
}).prefault({});

/** The `[retention]` table. */
export const retentionSchema = table({
	history_days: days.default(730),
	audit_days: days.default(730),
}).prefault({});

const [backups, retention] = [backupsSchema.parse({}), retentionSchema.parse({})];

/** Their part of a new `carrel.toml`. */
export const upkeepTemplate = `# Backups that the server makes by itself. 0 hours makes none.
[backups]
every_hours = ${backups.every_hours}
# Older ones are deleted.
keep = ${backups.keep}
# From the data folder. Only a folder on another disk guards against the loss of this one.
folder = "${backups.folder}"
homes = ${backups.homes}

# How long records that name users are kept. The statistics stay.
[retention]
# Past reservations, refusals and failures.
history_days = ${retention.history_days}
audit_days = ${retention.audit_days}
`;
