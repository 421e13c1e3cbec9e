import type { Command } from "commander";
import { withExistingSite } from "./with-site.js";

/** Adds `carrel rotate-keys`. */
export function rotateKeys(parent: Command): void {
	parent
		.command("rotate-keys")
		.description("replace the key that seals tokens and stored secrets, and sign everyone out. Stop the server first")
		.option("--ssh-host-key", "also replace the gateway's identity, about which users' SSH clients will warn")
		.option("--ssh-client-key", "also replace the key with which Carrel signs in to hosts, which then need the new one")
		.addHelpText("after", "\nExample:\n  carrel rotate-keys --data /var/lib/carrel")
		.action(async (flags: { sshHostKey?: true; sshClientKey?: true }, command: Command) => {
			const rotation = await import("../upkeep/key-rotation.js");
			await withExistingSite(command, ({ folder, db }) => rotation.rotateKeys(folder, db, flags));
			console.log("Replaced. Everyone has to sign in again, and open invitations have to be sent again.");
			if (flags.sshHostKey)
				console.log("The gateway has a new identity. Tell users that their SSH clients will warn of it.");
			if (flags.sshClientKey) console.log("Give each host the new public key, which is shown under Hosts.");
		});
}
