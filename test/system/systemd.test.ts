import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PASSWORD } from "../support/test-site.js";
import { Visitor } from "../support/visitor.js";
import { endReservation, takeSeat } from "./support/carrel.js";
import { startMachine } from "./support/hosts/engine-machine.js";
import { ssh } from "./support/openssh.js";

const INSTALL = `mkdir -p /opt/carrel/node_modules/{.bin,carrel}
	mount --bind -o ro "$1" /opt/carrel/node_modules/carrel
	ln -s ../carrel/bin/carrel.js /opt/carrel/node_modules/.bin/carrel
	useradd --system --home-dir /var/lib/carrel carrel
	rm -r /etc/systemd/system/*
	cp "$1/deploy/carrel.service" /etc/systemd/system/`;

/** A machine with a real systemd, on which Carrel is installed as the manual says. */
async function machineWithService() {
	const machine = await startMachine();
	onTestFinished(() => machine.stop());
	await machine.sh('exec bash -ec "$1" bash "$2"', INSTALL, resolve("."));
	const boot = machine.daemon("bash", join(import.meta.dirname, "support/hosts/systemd-boot.sh"));
	const sh = (script) => machine.sh('exec nsenter --target "$(pgrep -ox systemd)" --all sh -ec "$1"', script);
	await expect.poll(() => sh("systemctl is-system-running").catch(() => boot.log)).toBe("running");
	const portFor = async (port) => (await machine.serve("socat", "-t9", "-", `TCP:127.0.0.1:${port}`)).port;
	// Each gets a port of its own, or fetch might reuse a connection to a server that has since been stopped.
	const signIn = async (login) => new Visitor(fetch, `http://127.0.0.1:${await portFor(8080)}`).signIn(login, PASSWORD);
	return { sh, signIn, sshPort: await portFor(2222) };
}

test("under the systemd unit, a seat and its programs survive a restart and a crash of the service", async () => {
	const { sh, signIn, sshPort } = await machineWithService();
	const starts = async () => (await sh("cat /var/log/services")).match(/running at/g)?.length;
	await sh("systemctl enable --now carrel");
	await expect.poll(starts).toBe(1);
	const addUser = "/opt/carrel/node_modules/.bin/carrel user add ann --password-stdin --data /var/lib/carrel";
	await sh(`echo '${PASSWORD}' | setpriv --reuid carrel --regid carrel --init-groups ${addUser}`);

	const ann = await signIn("ann");
	const { command, password } = await takeSeat(ann);
	const seat = { password, command: command.replace("2222", sshPort) };
	await ssh(seat, "echo kept > /tmp/note; setsid sleep 444 </dev/null >/dev/null 2>&1 &");
	const survivors = async () => (await ssh(seat, "cat /tmp/note; pgrep -cx sleep")).stdout;
	const before = await survivors();
	expect(before).toMatch(/^kept\n[1-9]\n$/);

	await sh("systemctl restart carrel");
	await expect.poll(starts).toBe(2);
	expect(await survivors()).toBe(before);

	await sh("systemctl kill --kill-whom=main --signal=KILL carrel");
	await expect.poll(starts).toBe(3);
	expect(await survivors()).toBe(before);

	await endReservation(await signIn("ann"));
	await expect.poll(() => sh("pgrep -cf 'sleep 44[4]' || true")).toBe("0");
});
