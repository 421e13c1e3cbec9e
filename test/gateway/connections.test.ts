import { EventEmitter } from "node:events";
import { Duplex, PassThrough } from "node:stream";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { serveDesktop } from "../../src/gateway/browser-desktop.js";
import { serveTerminal } from "../../src/gateway/browser-terminal.js";
import { terminalWarning } from "../../src/gateway/terminal-warning.js";
import { SHELL, testSite } from "../support/test-site.js";

/** Ann in a seat from 10:00 to 11:00. Its shells print `says` and end or, without that, wait to be closed. */
async function seated({ says, settings } = {}) {
	const site = testSite({ settings });
	site.sql("update images set home_mb = null, idle_minutes = 15");
	const { id } = site.lab.reservations.reserve(site.ann, SHELL);
	await site.wait(0);
	const shells = [];
	site.host.shell = async () => {
		const [stdin, stdout, stderr] = [1, 2, 3].map(() => new PassThrough());
		const exitCode = new Promise((resolve) => stdout.once("close", () => resolve(0)));
		if (says) stdout.end(says);
		shells.push({ stdin, stdout, stderr, exitCode, close: () => stdout.destroy() });
		return shells.at(-1);
	};
	const { connections } = site.services.gateway;
	onTestFinished(() => connections.cutAll(""));
	return { site, id, shells, connections, seat: site.lab.seats.forOwner(site.ann, id) };
}

class FakeSocket extends EventEmitter {
	bufferedAmount = 0;
	frames = [];
	reason;
	send(frame) {
		this.frames.push(String(frame));
	}
	close(code, reason) {
		this.reason = reason;
		this.emit("close", code);
	}
	terminate() {
		this.emit("close", 1006);
	}
	pause() {
		this.isPaused = true;
	}
	resume() {
		this.isPaused = false;
	}
	ping() {}
}

test("a warning comes once when the end is near, once in the last minute, and again after an extension", async () => {
	const { site, id, connections, seat } = await seated({
		settings: "limits.initial_minutes = 60\nlimits.total_minutes = 90",
	});
	site.sql("update users set time_zone = 'Europe/Berlin'");
	const heard = [];
	connections.admit(seat, { cut() {} }).onWarning((warning) => heard.push(terminalWarning(warning, "here")));
	const after = async (minutes) => {
		await site.wait(minutes);
		connections.review();
		return heard.splice(0).join();
	};

	expect(await after(49)).toBe("");
	expect(await after(1)).toMatch(/ends in 10 minutes, at 12:00\..*extend it here/s);
	expect(await after(8)).toBe("");
	expect(await after(1)).toContain("ends in about a minute");
	expect(await after(0.5)).toBe("");
	site.lab.reservations.extend(site.ann, id, 30);
	expect(await after(0.5)).toBe("");
	expect(await after(20)).toMatch(/ends in 10 minutes, at 12:30\..*cannot be extended/s);
});

describe("a shell whose browser has dropped out", () => {
	async function dropped() {
		const lab = await seated();
		const open = (received, name = "one") => {
			const socket = new FakeSocket();
			serveTerminal(socket, lab.connections, { seat: lab.seat, size: {}, name, received, objection() {} });
			return socket;
		};
		const socket = open(0);
		await expect.poll(() => lab.shells).toHaveLength(1);
		lab.shells[0].stdout.write("hello");
		await expect.poll(() => socket.frames).toContain("hello");
		vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
		onTestFinished(() => vi.useRealTimers());
		socket.terminate();
		return { ...lab, open };
	}

	test("is no connection for the idle limit, until the browser is back", async () => {
		const { site, open } = await dropped();
		const idleUntil = () => site.sql("select idle_until from reservations")[0].idle_until;
		expect(idleUntil()).toBe(site.clock.time + 15 * 60_000);
		expect(open(2).frames).toContain("llo");
		expect(idleUntil()).toBeNull();
	});

	test("is hung up after five minutes", async () => {
		const { shells, open } = await dropped();
		vi.advanceTimersByTime(5 * 60_000 - 1);
		expect(shells[0].stdout.destroyed).toBe(false);
		vi.advanceTimersByTime(1);
		expect([shells[0].stdout.destroyed, open(5).reason]).toEqual([true, expect.stringContaining("did not outlast")]);
	});

	test("is made to wait with its output", async () => {
		const { shells } = await dropped();
		for (let chunk = 0; chunk < 100; chunk++) shells[0].stdout.write(Buffer.alloc(10_000));
		await new Promise(setImmediate);
		expect(shells[0].stdout.writableLength).toBeGreaterThan(600_000);
	});

	test("gives up its place to a new connection", async () => {
		const { shells, connections, seat } = await dropped();
		for (let count = 0; count < 16; count++) connections.admit(seat, { cut() {} });
		expect(shells[0].stdout.destroyed).toBe(true);
		expect(() => connections.admit(seat, { cut() {} })).toThrow("Close one");
	});
});

test.for([
	["terminal", serveTerminal, 120],
	["desktop", serveDesktop, 40],
])("a browser is not read from while its %s is behind", async ([, serve, frames]) => {
	const { site, shells, connections, seat } = await seated();
	const screen = { input: new PassThrough(), output: new PassThrough() };
	site.host.screen = async () => Duplex.from({ writable: screen.input, readable: screen.output });
	const socket = new FakeSocket();
	serve(socket, connections, { seat, size: {}, received: 0 });
	await new Promise(setImmediate);
	expect(socket.isPaused).toBeFalsy();
	for (let frame = 0; frame < frames; frame++) socket.emit("message", Buffer.alloc(10_000), true);
	expect(socket.isPaused).toBe(true);
	(shells[0]?.stdin ?? screen.input).resume();
	await expect.poll(() => socket.isPaused).toBe(false);
});

describe("a back end", () => {
	test("that can connect to a port is asked to, and its streams close with the connection", async () => {
		const { site, shells, connections, seat } = await seated();
		site.host.connect = async (_, port) => (port === 8888 ? new PassThrough() : Promise.reject(new Error("Refused")));
		const connection = connections.admit(seat, { cut() {} });
		const stream = await connection.forward(8888);
		await expect(connection.forward(8889)).rejects.toThrow("Nothing answers on port 8889");
		connection.close();
		expect([stream.destroyed, shells]).toEqual([true, []]);
	});

	test("that has a screen shows it to the browser and to a VNC viewer, and starts no desktop", async () => {
		const { site, shells, connections, seat } = await seated();
		site.host.connect = () => Promise.reject(new Error("Refused"));
		site.host.screen = async () => new PassThrough().end("RFB");
		const socket = new FakeSocket();
		await serveDesktop(socket, connections, { seat });
		expect(socket.frames).toEqual(['{"type":"screen","isConsole":true}', "RFB"]);
		expect(String((await connections.admit(seat, { cut() {} }).forward(5900)).read())).toBe("RFB");
		expect(shells).toEqual([]);
	});
});

test.for([
	["absent\n", "has no desktop installed"],
	["failed\n", "did not start"],
])("the browser is told when a desktop is %j", async ([says, reason]) => {
	const { connections, seat } = await seated({ says });
	const socket = new FakeSocket();
	await serveDesktop(socket, connections, { seat });
	expect(socket.reason).toContain(reason);
	// A close frame has room for no more.
	expect(Buffer.byteLength(socket.reason)).toBeLessThanOrEqual(123);
});
