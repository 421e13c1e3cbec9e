import { join } from "node:path";
import { Sealer } from "../../auth/sealer.js";
import { presetSettings } from "../../config/preset-settings.js";
import { loadSecrets } from "../../config/secrets.js";
import { loadSettings } from "../../config/settings.js";
import { openDatabase, write } from "../../db/connection.js";
import { outbox } from "../../db/schema/index.js";
import { wallClock } from "../../importers/vcl/wall-clock.js";
import { Homes } from "../../machines/homes/homes.js";
import { fillNewFolder } from "../../new-folder.js";
import { type Clock, systemClock } from "../../time/clock.js";
import { addBuiltInHosts, labelSite } from "../starter-lab.js";
import { bringBlocks, holdBlockSeats } from "./blocks.js";
import { bringComputers, bringSchedules } from "./computers.js";
import { bringHistory } from "./history.js";
import { bringImages, imagesIn } from "./images.js";
import { keepOwnersRights } from "./kept/owners.js";
import { keepInheritancePastBlocks } from "./kept/past-blocks.js";
import { keepLimitsWithoutGroup, settingsLikeVcl } from "./kept/settings.js";
import { bringMaintenance } from "./maintenance.js";
import type { Migration } from "./migration.js";
import { Platforms } from "./platforms.js";
import { MigrationReport } from "./report.js";
import { bringRequests } from "./requests.js";
import { bringResourceGroups } from "./resource-groups.js";
import { StagedDump } from "./staged-dump.js";
import { bringGrants, bringNodes } from "./tree.js";
import { bringUserGroups } from "./user-groups.js";
import { bringAffiliations, bringUsers, localAffiliationIn } from "./users.js";

export interface ImportOptions {
	/** The old server's time zone, which a dump does not name. */
	zone: string;
	/** Does all the work, and then throws it away. */
	dryRun?: boolean;
	clock?: Clock;
	/** Hears of each step after the reading, as it begins. */
	onStep?(what: string): void;
}

/** Makes a site in a new folder from a dump of VCL's database, all or nothing. */
export function importVclSite(
	folder: string,
	file: AsyncIterable<Buffer>,
	options: ImportOptions,
): Promise<MigrationReport> {
	const fill = async (draft: string): Promise<MigrationReport> => {
		const dump = new StagedDump(join(draft, "dump.db"));
		try {
			await dump.fill(file);
			return makeSite(draft, dump, options);
		} finally {
			dump.discard();
		}
	};
	return fillNewFolder(folder, fill, options);
}

function makeSite(
	draft: string,
	dump: StagedDump,
	{ zone, clock = systemClock, onStep }: ImportOptions,
): MigrationReport {
	const report = new MigrationReport();
	const { set, overruled } = presetSettings(draft, settingsLikeVcl(dump, zone));
	for (const key of set) report.note("added", "Settings in carrel.toml, with which Carrel does as VCL did", key);
	for (const key of overruled)
		report.leave("Settings like VCL's, which your carrel.toml or Carrel's bounds overrule", key);
	const settings = loadSettings(draft);
	const sealer = new Sealer(loadSecrets(draft).key, "lab");
	const homes = new Homes(draft, settings.homes.keep_free_mb);

	const db = openDatabase(join(draft, "carrel.db"));
	try {
		// A draft needs no protection from crashes, and a log would have everything written twice.
		db.$client.pragma("journal_mode = MEMORY");
		const core = { db, clock, settings, homes, sealer, localAffiliationId: localAffiliationIn(dump), changed() {} };
		const migration = { ...core, dump, report, zone, now: clock.now(), instant: wallClock(zone) };
		write(db, () => bringAll(migration, onStep));
	} finally {
		db.$client.close();
	}
	for (const [table, rows] of dump.others)
		report.leave("Tables that Carrel has no use for, with their rows", `${table} (${rows})`);
	return report;
}

function bringAll(migration: Migration, onStep: (what: string) => void = () => {}): void {
	const { db, dump } = migration;
	// A group may be managed by one that comes after it.
	db.$client.pragma("defer_foreign_keys = ON");

	onStep("users and groups");
	bringAffiliations(migration);
	labelSite(db, migration.localAffiliationId);
	bringUsers(migration);
	bringUserGroups(migration);

	onStep("images and computers");
	const hostId = addBuiltInHosts(db).bookingOnly.id;
	const platforms = new Platforms(dump, imagesIn(dump), dump.rows("computer"));
	bringImages(migration, platforms);
	bringSchedules(migration);
	bringComputers(migration, platforms, hostId);
	bringResourceGroups(migration);

	onStep("privileges and blocks");
	bringNodes(migration);
	bringGrants(migration);
	keepInheritancePastBlocks(migration);
	bringBlocks(migration);
	keepOwnersRights(migration);
	keepLimitsWithoutGroup(migration);

	onStep("reservations");
	const live = bringRequests(migration);
	bringMaintenance(migration);
	holdBlockSeats(migration);

	onStep("history");
	bringHistory(migration, live, hostId);
	// Nobody is to hear from a site that may be only a trial.
	db.delete(outbox).run();
}
