import { mkdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { Auth } from "./auth/auth.js";
import type { MethodsOptions } from "./auth/methods/methods.js";
import { Sealer } from "./auth/sealer.js";
import { loadSecrets, type Secrets } from "./config/secrets.js";
import { loadSettings, type Settings } from "./config/settings.js";
import { type Db, openDatabase } from "./db/connection.js";
import { untraced } from "./db/query-trace.js";
import { Lab } from "./lab/lab.js";
import { setUpSite } from "./lab/starter-lab.js";
import { Homes } from "./machines/homes/homes.js";
import { fillNewFolder } from "./new-folder.js";
import { type Clock, systemClock } from "./time/clock.js";
import { finishRotation } from "./upkeep/key-rotation.js";

/** An open data folder: what the server and every command work on. */
export interface Site {
	/** Its real path. */
	folder: string;
	/** Marks this site's seats. */
	label: string;
	settings: Settings;
	secrets: Secrets;
	db: Db;
	clock: Clock;
	lab: Lab;
	homes: Homes;
	auth: Auth;
	/** Adds a listener that is called soon after the lab has changed, outside any transaction. */
	onChange(listener: () => void): void;
	close(): void;
}

/** Opens a data folder, setting it up if it is new. `load` makes sign-in methods in place of the real ones. */
export function openSite(path: string, clock: Clock = systemClock, load?: MethodsOptions["load"]): Site {
	mkdirSync(path, { recursive: true, mode: 0o700 });
	const folder = realpathSync(path);
	const settings = loadSettings(folder);
	const secrets = loadSecrets(folder);
	const db = openDatabase(join(folder, "carrel.db"));
	const { label, localAffiliationId } = setUpSite(db, clock.now());
	finishRotation(folder, db, secrets);

	const listeners: (() => void)[] = [];
	let pending: NodeJS.Immediate | undefined;
	const announce = (): void => {
		pending = undefined;
		for (const listener of listeners) listener();
	};
	const changed = (): void =>
		untraced(() => {
			pending ??= setImmediate(announce);
		});

	const homes = new Homes(folder, settings.homes.keep_free_mb);
	return {
		folder,
		homes,
		label,
		settings,
		secrets,
		db,
		clock,
		lab: new Lab({ db, clock, settings, homes, changed, localAffiliationId, sealer: new Sealer(secrets.key, "lab") }),
		auth: new Auth({ db, clock, folder, settings, secrets, localAffiliationId, load }),
		onChange: (listener) => listeners.push(listener),
		close() {
			clearImmediate(pending);
			db.$client.close();
		},
	};
}

/**
 * Makes a site in a folder that holds none, all or nothing: if `work` throws, the folder stays as it was. Without the
 * starter lab, it has only the affiliation Local, the group Everyone, the root node and the two built-in hosts.
 */
export function fillNewSite<Result>(
	path: string,
	work: (site: Site) => Promise<Result> | Result,
	{ starterLab = true, clock = systemClock } = {},
): Promise<Result> {
	return fillNewFolder(path, async (draft) => {
		const db = openDatabase(join(draft, "carrel.db"));
		setUpSite(db, clock.now(), { starterLab });
		db.$client.close();
		const site = openSite(draft, clock);
		try {
			return await work(site);
		} finally {
			site.close();
		}
	});
}
