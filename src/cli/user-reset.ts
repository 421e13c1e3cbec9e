import type { Command } from "commander";
import { OPERATOR } from "../lab/manage/authority.js";
import { recoverAccount } from "../lab/manage/recovery.js";
import { hashFromStdin } from "./password-stdin.js";
import { withExistingSite } from "./with-site.js";

/** Adds `carrel user reset`. */
export function userReset(parent: Command): void {
	parent
		.command("reset")
		.description("let a locked-out user back in: enable them, and remove their second factor")
		.argument("<login>", "the name that they sign in with")
		.option("--password-stdin", "also give them a new password, read from standard input")
		.addHelpText("after", "\nExample:\n  carrel user reset sample-admin --password-stdin < password.txt")
		.action(async (typed: string, flags: { passwordStdin?: true }, command: Command) => {
			const hash = flags.passwordStdin && (await hashFromStdin());
			await withExistingSite(command, ({ lab, settings }) => {
				const { login } = recoverAccount(lab.as(OPERATOR), typed, hash);
				console.log(`${login} is enabled, and has no second factor. Their password is ${hash ? "new" : "unchanged"}.`);
				if (!settings.sign_in.local) console.log("Local accounts cannot sign in until you set sign_in.local = true.");
			});
		});
}
