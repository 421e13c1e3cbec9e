import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { CarrelError } from "../errors/carrel-error.js";
import { inUnits } from "../sizes.js";
import { withExistingSite } from "./with-site.js";

/** Adds `carrel backup`. */
export function backup(parent: Command): void {
	parent
		.command("backup")
		.description("write the database, the settings and the secrets to one file, also while the site is served")
		.argument("<file>", "the backup, a gzipped tar archive. Keep it as private as the data folder")
		.option("--homes", "take users' kept files along")
		.addHelpText("after", "\nExample:\n  carrel backup /mnt/backups/carrel.tar.gz --homes --data /var/lib/carrel")
		.action(async (path: string, { homes = false }: { homes?: boolean }, command: Command) => {
			await withExistingSite(command, async ({ folder }) => {
				if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
					throw new CarrelError("not-found", `There is no folder ${dirname(path)} to write the backup to.`);
				}
				const { backUp } = await import("../upkeep/backup.js");
				await backUp(folder, path, { homes, onStep: (what) => console.error(`Copying ${what}`) });
			});
			const size = inUnits(statSync(path).size);
			console.log(`Wrote ${path} (${size}), ${homes ? "with homes" : "without homes: --homes takes them along"}.`);
		});
}
