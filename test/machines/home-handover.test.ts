import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gate } from "../support/faulty-host.js";
import { tempFolder } from "../support/folder.js";
import { smallLab } from "../support/small-lab.js";

/** Gives the lab's seats shells. Each seat's home is a folder, which the result names. */
function withHomes({ host }) {
	const root = tempFolder();
	const homeOf = ({ name }) => {
		mkdirSync(join(root, name), { recursive: true });
		return join(root, name);
	};
	host.shell = async (seat, { command }) => {
		const child = spawn("sh", ["-c", command], { env: { PATH: process.env.PATH, HOME: homeOf(seat) } });
		const { stdin, stdout, stderr } = child;
		return { stdin, stdout, stderr, exitCode: once(child, "close"), close: () => child.kill() };
	};
	return homeOf;
}

test("a new seat gets the last changes from the one before, even if that was busy when it was left", async () => {
	const site = smallLab({ computers: 2 });
	const homeOf = withHomes(site);
	const reservation = site.reserve(site.ann);
	const old = await site.connect(site.ann, reservation);
	writeFileSync(join(homeOf(old), "essay"), "draft");

	const inspection = gate();
	site.host.faults.inspect = inspection;
	await site.nudge(1);
	site.lab.reservations.reinstall(site.ann, reservation.id);
	await site.nudge();
	expect(site.sql("select task from seats where phase = 'running'")).toEqual([{ task: "admit" }]);

	site.host.faults = {};
	inspection.open();
	expect(readdirSync(homeOf(await site.connect(site.ann, reservation)))).toEqual(["essay"]);
});
