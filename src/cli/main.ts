import { Command } from "commander";
import { CarrelError } from "../errors/carrel-error.js";
import { version } from "../package.js";
import { backup } from "./backup.js";
import { check } from "./check.js";
import { computerAdd } from "./computer-add.js";
import { demo } from "./demo.js";
import { importComputers } from "./import-computers.js";
import { importRoster } from "./import-roster.js";
import { importVcl } from "./import-vcl.js";
import { restore } from "./restore.js";
import { rotateKeys } from "./rotate-keys.js";
import { serve } from "./serve.js";
import { userAdd } from "./user-add.js";
import { userData } from "./user-data.js";
import { userReset } from "./user-reset.js";

const program = new Command("carrel")
	.description("A self-hosted virtual computing lab.")
	.version(version)
	.option("--data <dir>", "the data folder, which is set up if it is new", "data")
	.configureHelp({ showGlobalOptions: true })
	.addHelpText(
		"after",
		"\nExample:\n  carrel serve --data /var/lib/carrel\n\nA command exits with 0 if it worked, 1 if it failed, and 2 if it was used wrongly.",
	)
	.exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
	.showHelpAfterError("Add --help to see how it is used.");

serve(program);
check(program);
demo(program);
backup(program);
restore(program);
rotateKeys(program);
const users = program
	.command("user")
	.description("manage users")
	.addHelpText("after", "\nExample:\n  carrel user add sample-admin --admin --password-stdin");
userAdd(users);
userReset(users);
userData(users);
computerAdd(
	program
		.command("computer")
		.description("manage computers")
		.addHelpText("after", '\nExample:\n  carrel computer add mac-01 --notes "Room 12"'),
);
const imports = program
	.command("import")
	.description("read people, computers or a whole VCL site from a file")
	.addHelpText("after", '\nExample:\n  carrel import roster class.csv --group "Physics 101"');
importRoster(imports);
importComputers(imports);
importVcl(imports);

try {
	await program.parseAsync();
} catch (error) {
	// An error from the operating system or SQLite names its cause. Only a bug needs its stack.
	const explained =
		error instanceof CarrelError || (error instanceof Error && ("syscall" in error || error.name === "SqliteError"));
	console.error(explained ? `carrel: ${error.message}` : error);
	process.exitCode = 1;
}
