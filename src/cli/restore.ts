import type { Command } from "commander";
import { existingFile } from "./import-file.js";
import { dataFolder } from "./with-site.js";

/** Adds `carrel restore`. */
export function restore(parent: Command): void {
	parent
		.command("restore")
		.description("check a backup, and put it into a data folder")
		.argument("<file>", "a backup, or the copy of the database that an upgrade has left")
		.option("--overwrite", "take the place of the site that the folder holds, which is set aside within it")
		.option("--dry-run", "only check the backup")
		.addHelpText("after", "\nExample:\n  carrel restore /mnt/backups/carrel.tar.gz --data /var/lib/carrel")
		.action(async (path: string, flags: { overwrite?: true; dryRun?: true }, command: Command) => {
			const { overwrite = false, dryRun = false } = flags;
			const folder = dataFolder(command);
			existingFile(path);
			const work = await import("../upkeep/restore.js");
			const { madeAt, hasHomes, setAside } = await work.restore(folder, path, {
				overwrite,
				dryRun,
				onStep: console.error,
			});
			const what = `${madeAt ? `The backup of ${madeAt}` : "The database"}, ${hasHomes ? "with" : "without"} homes,`;
			console.log(dryRun ? `${what} is sound. Nothing was changed.` : `${what} is now in ${folder}.`);
			if (setAside) console.log(`What it replaced is in ${setAside}. Delete that once all is well.`);
		});
}
