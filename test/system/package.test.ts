import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../support/folder.js";
import { PASSWORD } from "../support/test-site.js";
import { Visitor } from "../support/visitor.js";
import { carrel, endReservation, realSite, takeSeat } from "./support/carrel.js";
import { ssh } from "./support/openssh.js";

/** better-sqlite3 takes its binary from this folder, which saves compiling it for each install. */
function prebuiltSqlite() {
	const [folder, from] = [tempFolder(), "node_modules/better-sqlite3"];
	const { version } = JSON.parse(readFileSync(`${from}/package.json`, "utf8"));
	const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-linux-${process.arch}.tar.gz`;
	execFileSync("tar", ["-czf", join(folder, name), "-C", from, "build/Release/better_sqlite3.node"]);
	return folder;
}

const run = (cwd, command, args, env = {}) =>
	execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", env: { ...process.env, ...env } });

const sources = {
	"npm pack"() {
		const folder = tempFolder();
		const [{ filename, files }] = JSON.parse(run(".", "npm", ["pack", "--json", "--pack-destination", folder]));
		const tops = new Set(files.map(({ path }) => path.split("/")[0]));
		expect([...tops].sort().join(" ")).toBe("README.md bin dist drizzle images package.json src static");
		expect(files.filter(({ path }) => /\.(tsx?|map)$|_snapshot/.test(path))).toEqual([]);
		return join(folder, filename);
	},
	"a git URL"() {
		const folder = tempFolder();
		for (const path of run(".", "git", ["ls-files"]).trim().split("\n")) cpSync(path, join(folder, path));
		const as = ["-c", "user.name=Sample", "-c", "user.email=sample@example.edu"];
		for (const args of [["init"], ["add", "."], [...as, "commit", "-m", "Sample"]]) run(folder, "git", args);
		return `git+file://${folder}`;
	},
};

test.for(Object.keys(sources))(
	"Carrel installs from %s, and gives a user a shell",
	{ timeout: 1_200_000 },
	async (source) => {
		const home = join(tempFolder(), "home");
		mkdirSync(home);
		writeFileSync(join(home, "package.json"), "{}");
		run(home, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", sources[source]()], {
			npm_config_better_sqlite3_local_prebuilds: prebuiltSqlite(),
		});
		expect(readdirSync(join(home, "node_modules"))).not.toContain("typescript");

		const site = realSite();
		site.addUser("ann");
		const args = ["serve", "--data", site.folder, "--port", "0", "--ssh-port", "0"];
		const server = spawn(resolve(home, "node_modules/.bin/carrel"), args, { cwd: home });
		onTestFinished(() => server.kill("SIGKILL"));
		const url = /(http\S+)\//.exec(await once(server.stdout, "data"))[1];
		const ann = await new Visitor(fetch, url).signIn("ann", PASSWORD);
		const seat = await takeSeat(ann);
		for (const file of ann.page.querySelectorAll("script[src], link[href]")) {
			const address = file.getAttribute("src") ?? file.getAttribute("href");
			expect((await ann.send(address)).status, address).toBe(200);
		}
		expect((await ssh(seat, "echo $((6 * 7))")).stdout).toBe("42\n");
		await endReservation(ann);
		await expect.poll(site.existingSeats).toEqual([]);
	},
);

test("every command has help with an example, and exits with 2 when it is used wrongly", () => {
	const commands = [[]];
	for (const words of commands) {
		const { status, stdout } = carrel([...words, "--help"]);
		expect([status, stdout]).toEqual([0, expect.stringMatching(new RegExp(`Examples?:\n.*carrel ${words.join(" ")}`))]);
		const listed = [...(stdout.split("Commands:")[1]?.split("\n\n")[0] ?? "").matchAll(/^ {2}([a-z-]+)/gm)];
		commands.push(...listed.filter(([, name]) => name !== "help").map(([, name]) => [...words, name]));
	}
	expect(commands.length).toBeGreaterThan(15);
	expect(carrel(["backup", "--no-such-flag"]).status).toBe(2);
});

test("a command that needs a site makes none of a mistyped folder, and replaces no backup", () => {
	const [typo, file] = [join(tempFolder(), "dtaa"), join(tempFolder(), "backup.tar.gz")];
	for (const words of [
		["backup", file],
		["check"],
		["rotate-keys"],
		["user", "reset", "ann"],
		["user", "export", "ann"],
	]) {
		const { status, stderr } = carrel([...words, "--data", typo]);
		expect([status, stderr], words[0]).toEqual([1, expect.stringContaining("There is no site in")]);
	}
	expect([typo, file].filter(existsSync)).toEqual([]);
});
