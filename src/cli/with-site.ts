import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { z } from "zod";
import { CarrelError } from "../errors/carrel-error.js";
import type { Site } from "../site.js";

/** The folder that `--data` names. It need not exist yet. */
export function dataFolder(command: Command): string {
	const { data } = command.optsWithGlobals<{ data: string }>();
	if (statSync(data, { throwIfNoEntry: false })?.isFile()) {
		throw new CarrelError("cannot-start", `--data must name a folder, and ${data} is a file.`);
	}
	return data;
}

/** Opens the folder that `--data` names for as long as `work` takes. */
export async function withSite(command: Command, work: (site: Site) => Promise<void> | void): Promise<void> {
	// Imported here so that --help does not wait for the database's code.
	const { openSite } = await import("../site.js");
	const data = dataFolder(command);
	const isNew = !existsSync(join(data, "carrel.db"));
	const site = openSite(data);
	if (isNew) console.error(`Set up a new site in ${site.folder}`);
	try {
		await work(site);
	} finally {
		site.close();
	}
}

/** Like {@link withSite}, for a command that would be pointless on a new site. `sign` is the file that must be there. */
export async function withExistingSite(
	command: Command,
	work: (site: Site) => Promise<void> | void,
	sign: "carrel.db" | "carrel.toml" = "carrel.db",
): Promise<void> {
	const data = dataFolder(command);
	if (!existsSync(join(data, sign))) {
		throw new CarrelError("not-found", `There is no site in ${data}. Name its folder with --data.`);
	}
	await withSite(command, work);
}

/** Checks an argument by the same rule as the form field for it. */
export function checked<Value>(schema: z.ZodType<Value>, argument: unknown): Value {
	const result = schema.safeParse(argument);
	if (!result.success) throw new CarrelError("invalid-input", `${result.error.issues[0]?.message}.`);
	return result.data;
}
