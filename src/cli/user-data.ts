import type { Command } from "commander";
import { CarrelError } from "../errors/carrel-error.js";
import { OPERATOR } from "../lab/manage/authority.js";
import { withExistingSite } from "./with-site.js";

const LOGIN = "the name that they sign in with, or login@affiliation";

/** Adds `carrel user export` and `carrel user erase`. */
export function userData(parent: Command): void {
	parent
		.command("export")
		.description("print all that the site holds about a user, apart from their files, as JSON")
		.argument("<login>", LOGIN)
		.addHelpText("after", "\nExample:\n  carrel user export sample-student > sample-student.json")
		.action((login: string, _flags: object, command: Command) => {
			return withExistingSite(command, ({ lab }) => {
				const { users, directory } = lab.as(OPERATOR);
				process.stdout.write(users.personalData(directory.user(login).id));
			});
		});
	parent
		.command("erase")
		.description("delete a user with their files, and take their name out of the history")
		.argument("<login>", LOGIN)
		.option("--yes", "go ahead. Without this, it says what would be lost")
		.addHelpText("after", "\nExample:\n  carrel user erase sample-student --yes")
		.action((login: string, flags: { yes?: true }, command: Command) => {
			return withExistingSite(command, ({ lab }) => {
				const { users, directory } = lab.as(OPERATOR);
				const { id } = directory.user(login);
				const consequences = users.erasure(id);
				if (!flags.yes)
					throw new CarrelError("invalid-input", `Nothing was erased. With --yes:\n  ${consequences.join("\n  ")}`);
				users.erase(id, consequences);
				console.log(`Erased ${login}.`);
			});
		});
}
