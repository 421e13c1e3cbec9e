import { text } from "node:stream/consumers";
import type { Command } from "commander";
import { hashPassword, newLogin, newPassword } from "../auth/credentials.js";
import { OPERATOR } from "../lab/manage/authority.js";
import { checked, withSite } from "./with-site.js";

/** Adds `carrel user add`. */
export function userAdd(parent: Command): void {
	parent
		.command("add")
		.description("add a user who signs in with a password")
		.argument("<login>", "the name that they sign in with")
		.option("--admin", "let them manage everything")
		.option("--developer", "the same, and show them the debug view")
		.requiredOption("--password-stdin", "read the password from standard input")
		.addHelpText("after", "\nExample:\n  carrel user add sample-student --password-stdin < password.txt")
		.action(async (typed: string, flags: { admin?: true; developer?: true }, command: Command) => {
			const login = checked(newLogin, typed);
			if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl+D.");
			// echo and editors end the line. That is no part of the password, and a browser could not send it.
			const line = (await text(process.stdin)).replace(/[\r\n]+$/, "");
			const oneLine = newPassword.regex(/^[^\r\n\0]*$/, "The password must be one line of UTF-8 text");
			const hash = await hashPassword(checked(oneLine, line));
			const adminLevel = flags.developer ? "developer" : flags.admin ? "full" : "none";
			await withSite(command, ({ lab }) => {
				lab.as(OPERATOR).users.add({ login, adminLevel }, hash);
				console.log(`Added ${login}${adminLevel === "none" ? "" : " as an admin"}.`);
			});
		});
}
