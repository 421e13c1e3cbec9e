import type { Command } from "commander";
import { OPERATOR } from "../lab/manage/authority.js";
import * as imports from "../lab/manage/computer-import.js";
import { readImportFile, reportSkipped } from "./import-file.js";
import { withSite } from "./with-site.js";

/** Adds `carrel import computers`. */
export function importComputers(parent: Command): void {
	parent
		.command("computers")
		.description("add the computers in a table, and update those that exist")
		.argument("<file>", "a table with a name column: CSV, an Excel workbook, or plain text")
		.option("--skip-bad-rows", "go ahead without the rows that are not understood")
		.option("--dry-run", "change nothing, and say what would happen")
		.addHelpText("after", "\nExample:\n  carrel import computers room-12.csv --dry-run")
		.action(async (path: string, flags: { skipBadRows?: true; dryRun?: true }, command: Command) => {
			const { readComputers } = await import("../importers/computers.js");
			const file = await readComputers(await readImportFile(path));

			await withSite(command, ({ lab }) => {
				const staff = lab.as(OPERATOR);
				const plan = imports.planComputers(staff, file);
				reportSkipped(plan.skipped, flags);
				if (!flags.dryRun) imports.importComputers(staff, file);
				for (const { outcome, values } of flags.dryRun ? plan.computers : []) console.log(`${values.name}: ${outcome}`);
				const counts = ["added", "changed", "unchanged"].map(
					(outcome) => `${plan.computers.filter((computer) => computer.outcome === outcome).length} ${outcome}`,
				);
				console.log(
					`${flags.dryRun ? "Nothing was changed. An import would give" : "Computers"}: ${counts.join(", ")}.`,
				);
			});
		});
}
