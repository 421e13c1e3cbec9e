import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";

export const soon = () => AbortSignal.timeout(30_000);

/** Starts a seat that is stopped after the test. Its state has been through JSON, as a stored one has. */
export async function startSeat(provisioner, { id = 1, login = "ann", memoryMb = 256 } = {}) {
	const name = randomBytes(8).toString("hex");
	onTestFinished(() => provisioner.stop(name, null, soon()));
	const started = await provisioner.start({ name, login, computer: { id, name: `seat-${id}`, memoryMb } }, soon());
	const state = JSON.parse(JSON.stringify(started));
	const run = async (command, input = "") => {
		const shell = await provisioner.shell(state, { command });
		shell.stdin.end(input);
		const [stdout, stderr, status] = await Promise.all([text(shell.stdout), text(shell.stderr), shell.exitCode]);
		return { stdout, stderr, status };
	};
	return { name, state, run };
}

/** A shell on a terminal, with all that it has printed so far. */
export async function openTerminal(provisioner, state, command?) {
	const shell = await provisioner.shell(state, { command, terminal: { type: "xterm", columns: 100, rows: 30 } });
	const terminal = { ...shell, screen: "" };
	shell.stdout.on("data", (chunk) => {
		terminal.screen += chunk;
	});
	shell.stderr.resume();
	return terminal;
}

/**
 * What every back end must do. `make(label)` gives a new provisioner for the site with that label.
 * A back end that only books has no seats to find or enter, and is held to the first part alone.
 */
export function provisionerContract(make, { makesSeats }) {
	const newLabel = () => randomBytes(6).toString("hex");

	test("its check passes, and leaves nothing behind", async () => {
		const provisioner = make(newLabel());
		await provisioner.check(soon());
		expect(await provisioner.list()).toEqual([]);
	});

	test("another process can carry on with a seat from its stored state, and stop it twice", async () => {
		const label = newLabel();
		const { name, state } = await startSeat(make(label));
		const successor = make(label);
		expect(await successor.inspect(state)).toBe("running");
		await successor.stop(name, state, soon());
		await successor.stop(name, state, soon());
		expect(await successor.list()).toEqual([]);
	});

	test("stopping a seat that was never made succeeds", async () => {
		await expect(make(newLabel()).stop("never-made", null, soon())).resolves.toBeUndefined();
	});

	if (!makesSeats) return;

	test("it lists and stops its own site's seats by name, and no others", async () => {
		const [ours, theirs] = [make(newLabel()), make(newLabel())];
		const [first, second, foreign] = [await startSeat(ours), await startSeat(ours, { id: 2 }), await startSeat(theirs)];
		expect((await ours.list()).sort()).toEqual([first.name, second.name].sort());
		await ours.stop(first.name, null, soon());
		await ours.stop(foreign.name, null, soon());
		const states = [ours.inspect(first.state), ours.inspect(second.state), theirs.inspect(foreign.state)];
		expect(await Promise.all(states)).toEqual(["gone", "running", "running"]);
	});

	test("a command gets its input, and gives its two outputs and its exit code", async () => {
		const { run } = await startSeat(make(newLabel()));
		const result = await run("cat /dev/stdin; echo 'é \"$x\"' >/dev/stderr; exit 7", "fed in");
		expect(result).toEqual({ stdout: "fed in", stderr: 'é "$x"\n', status: 7 });
		expect(await run("exec sh -c 'kill -TERM $$'")).toEqual({ stdout: "", stderr: "", status: 143 });
		expect((await run("exec sh -c 'exec cat /proc/$$/task/$$/children'")).stdout).toBe("");
	});

	test("a terminal has a name and a size, follows a resize, and takes Ctrl+C", async () => {
		const provisioner = make(newLabel());
		const terminal = await openTerminal(provisioner, (await startSeat(provisioner)).state);
		terminal.stdin.write("tty; stty size\n");
		await expect.poll(() => terminal.screen).toMatch(/\/dev\/pts\/\d+\s+30 100/);
		terminal.stdin.write(
			`sh -c 'until [ "$(stty size)" = "40 120" ]; do sleep 0.1; done; echo size-$((1+1)); sleep 999'\n`,
		);
		terminal.resize({ columns: 90, rows: 20 });
		terminal.resize({ columns: 120, rows: 40 });
		await expect.poll(() => terminal.screen).toContain("size-2");
		terminal.stdin.write("\x03");
		await expect.poll(() => terminal.screen).toContain("^C");
		terminal.stdin.write("exit 3\n");
		expect(await terminal.exitCode).toBe(3);
	});

	test("files last from one shell to the next, and are gone for the computer's next user", async () => {
		const provisioner = make(newLabel());
		const first = await startSeat(provisioner);
		await first.run("echo mine | tee ~/file /tmp/file");
		expect((await first.run("cat ~/file /tmp/file")).stdout).toBe("mine\nmine\n");
		await provisioner.stop(first.name, first.state, soon());
		expect((await (await startSeat(provisioner)).run("cat ~/file /tmp/file")).stdout).toBe("");
	});

	test("stopping ends the shells in a seat, even one that has stopped itself", async () => {
		const provisioner = make(newLabel());
		const { name, state, run } = await startSeat(provisioner);
		const shells = [run("touch a; sleep 999"), run("touch b; kill -STOP $$ $BASHPID")];
		await run("until [ -e a -a -e b ]; do sleep 0.05; done; sleep 0.2");
		await provisioner.stop(name, state, soon());
		for (const { status } of await Promise.all(shells)) expect(status).not.toBe(0);
		await expect(run("true")).rejects.toThrow();
	});
}
