import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { CarrelError } from "../errors/carrel-error.js";
import { MEGABYTE } from "../sizes.js";
import { existingFile } from "./import-file.js";
import { dataFolder } from "./with-site.js";

/** Adds `carrel import vcl`. */
export function importVcl(parent: Command): void {
	parent
		.command("vcl")
		.description("fill a new data folder with a whole site of Apache VCL")
		.argument("<file>", "a mysqldump of VCL 2.4 or later, plain or gzipped")
		.option("--timezone <zone>", "the old server's time zone, as in its conf.php (default: this machine's)")
		.option("--dry-run", "change nothing, and print the report")
		.addHelpText(
			"after",
			"\nExample:\n  carrel import vcl vcl.sql.gz --timezone America/New_York --data /var/lib/carrel",
		)
		.action(async (path: string, flags: { timezone?: string; dryRun?: true }, command: Command) => {
			const [{ isTimeZone, machineTimeZone }, { importVclSite }, { reportText }] = await Promise.all([
				import("../time/zones.js"),
				import("../lab/migration/import-vcl.js"),
				import("./vcl-report.js"),
			]);
			const { timezone: zone = machineTimeZone(), dryRun = false } = flags;
			if (!isTimeZone(zone)) {
				throw new CarrelError(
					"invalid-input",
					`--timezone must name a zone, such as America/New_York, and not “${zone}”.`,
				);
			}
			const size = existingFile(path);

			const folder = dataFolder(command);
			const onStep = (what: string): void => console.error(`Bringing ${what}`);
			const report = await importVclSite(folder, withProgress(path, size), { zone, dryRun, onStep });
			console.log(reportText(report, { folder, zone, dryRun, isZoneNamed: flags.timezone !== undefined }));
		});
}

/** Tells of each tenth of a file as it is read. A pipe has no size, and is told of by the megabyte. */
async function* withProgress(path: string, size: number): AsyncGenerator<Buffer> {
	const step = size > 0 ? Math.max(size / 10, MEGABYTE) : 50 * MEGABYTE;
	let read = 0;
	console.error(`Reading ${path}`);
	for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
		yield chunk;
		const before = read;
		read += chunk.length;
		if (Math.floor(read / step) === Math.floor(before / step)) continue;
		console.error(size > 0 ? `  ${Math.floor((100 * read) / size)}%` : `  ${Math.floor(read / MEGABYTE)} MB`);
	}
}
