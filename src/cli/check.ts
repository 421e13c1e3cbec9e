import type { Command } from "commander";
import { withExistingSite } from "./with-site.js";

/** Adds `carrel check`. */
export function check(parent: Command): void {
	parent
		.command("check")
		.description("test the settings, each sign-in method and each host, and say what to mend")
		.addHelpText(
			"after",
			"\nIt exits with 1 if anything fails, and can run while the site is served.\n\nExample:\n  carrel check --data /var/lib/carrel",
		)
		.action((_flags: object, command: Command) => {
			// Settings can be checked before the first start.
			return withExistingSite(
				command,
				async (site) => {
					const { checkSite } = await import("../checks.js");
					const marks = { ok: "ok     ", note: "note   ", failed: "FAILED " };
					let failures = 0;
					for await (const { verdict, subject, text } of checkSite(site)) {
						console.log(`${marks[verdict]} ${subject}${text && `: ${text}`}`);
						if (verdict === "failed") failures++;
					}
					console.log(failures === 0 ? "\nAll is well." : `\n${failures} to mend.`);
					if (failures > 0) process.exitCode = 1;
				},
				"carrel.toml",
			);
		});
}
