import type { Command } from "commander";
import { dataFolder } from "./with-site.js";

/** Adds `carrel demo`. */
export function demo(parent: Command): void {
	parent
		.command("demo")
		.description("fill a new data folder with a sample college, to try Carrel on")
		.addHelpText("after", "\nExample:\n  carrel demo --data demo\n  carrel serve --data demo")
		.action(async (_flags: unknown, command: Command) => {
			const [{ fillNewSite }, { fillDemo }] = await Promise.all([import("../site.js"), import("../demo/demo.js")]);
			const folder = dataFolder(command);
			const accounts = await fillNewSite(folder, fillDemo);
			const lines = [
				`Made a sample college in ${folder}. Its people and its history are made up. Start it with:`,
				`  carrel serve --data ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`,
				"",
				"Then sign in as one of these. The passwords are shown only now.",
				...accounts.map(({ login, password }) => `  ${login.padEnd(16)}${password}`),
			];
			console.log(lines.join("\n"));
		});
}
