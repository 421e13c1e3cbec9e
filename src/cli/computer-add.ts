import type { Command } from "commander";
import { z } from "zod";
import { checked, withSite } from "./with-site.js";

const filled = (what: string, most: number): z.ZodString =>
	z.string().trim().min(1, `${what} must not be empty`).max(most, `${what} can have at most ${most} characters`);

/** Adds `carrel computer add`. */
export function computerAdd(parent: Command): void {
	parent
		.command("add")
		.description("let everyone book a machine that exists already")
		.argument("<name>", "the machine's name")
		.requiredOption("--notes <text>", "how to connect, shown to whoever has the machine")
		.option("--image <name>", "what users see it as; machines with the same one are a pool", "Lab computer")
		.addHelpText(
			"after",
			'\nExample:\n  carrel computer add mac-01 --image "Studio Mac" --notes "Room 12, by the window."',
		)
		.action(async (typed: string, flags: { notes: string; image: string }, command: Command) => {
			const name = checked(filled("The name", 100), typed);
			const notes = checked(filled("--notes", 4000), flags.notes);
			const prettyname = checked(filled("--image", 100), flags.image);
			const { addBookingOnlyComputer } = await import("../lab/starter-lab.js");
			await withSite(command, ({ db, clock }) => {
				addBookingOnlyComputer(db, { name, notes, prettyname }, clock.now());
				console.log(`Added ${name}. Everyone can reserve it as "${prettyname}".`);
			});
		});
}
