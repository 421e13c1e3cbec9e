import { Command } from "commander";
import { CarrelError } from "../errors/carrel-error.js";
import { version } from "../package.js";
import { check } from "./check.js";
import { computerAdd } from "./computer-add.js";
import { demo } from "./demo.js";
import { importComputers } from "./import-computers.js";
import { importRoster } from "./import-roster.js";
import { importVcl } from "./import-vcl.js";
import { serve } from "./serve.js";
import { userAdd } from "./user-add.js";
import { userReset } from "./user-reset.js";

const program = new Command("carrel")
	.description("A self-hosted virtual computing lab.")
	.version(version)
	.option("--data <dir>", "the data folder, which is set up if it is new", "data")
	.configureHelp({ showGlobalOptions: true })
	.showHelpAfterError("Add --help to see how it is used.");

serve(program);
check(program);
demo(program);
const users = program.command("user").description("manage users");
userAdd(users);
userReset(users);
computerAdd(program.command("computer").description("manage computers"));
const imports = program.command("import").description("read people, computers or a whole VCL site from a file");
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
