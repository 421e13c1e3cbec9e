import { describe, expect, test } from "vitest";
import { endReservation, takeSeat } from "./support/carrel.js";
import { button, inspect } from "./support/chromium.js";
import { ssh, startSsh } from "./support/openssh.js";
import { connectPage, endIn, seated } from "./support/seated.js";
import { openSocket, unreliableNetwork } from "./support/sockets.js";

const onScreen = (page, text) => page.locator("#terminal").getByText(text).first().waitFor();

describe("the terminal's socket", () => {
	test("is refused to another user, another site, and a request with no token", async () => {
		const { site, server, ann, seat } = await seated({ methods: ["ssh", "terminal", "desktop"] });
		const bob = await server.as(site.addUser("bob"));
		for (const address of [seat.socket, seat.desktop]) {
			expect(await openSocket(server, bob, address).closed).toContain("403");
			expect(await openSocket(server, ann, address, "http://other.test").closed).toContain("403");
			expect(await openSocket(server, ann, address.replace(/\?.*/, "")).closed).toContain("403");
		}
	});

	test.for([
		["the reservation ends", endReservation, "Your reservation has ended"],
		["the user signs out", (ann) => ann.press("Sign out"), "You are signed out"],
	])("is cut when %s", async ([, act, reason]) => {
		const { server, ann, seat } = await seated();
		const terminal = openSocket(server, ann, seat.socket);
		await expect.poll(() => terminal.screen).toContain("ann@sandbox-01");
		await act(ann);
		expect(await terminal.closed).toContain(reason);
	});

	test("sends no more than a browser has drawn, give or take", async () => {
		const { server, ann, seat } = await seated();
		const terminal = openSocket(server, ann, seat.socket);
		await expect.poll(() => terminal.screen).toContain("ann@");
		terminal.type("yes\n");
		await expect.poll(() => terminal.screen.length).toBeGreaterThan(256 * 1024);
		await ssh(seat, "sleep 1");
		const stalledAt = terminal.screen.length;
		expect(stalledAt).toBeLessThan(400 * 1024);
		terminal.socket.send(JSON.stringify({ drawn: stalledAt }));
		await expect.poll(() => terminal.screen.length).toBeGreaterThan(stalledAt);
		terminal.socket.send("{nonsense");
		expect(await terminal.closed).toContain("could not be read");
	});

	test("goes on from the byte where it broke, for its owner alone", async () => {
		const { site, server, ann, seat } = await seated();
		const bob = await server.as(site.addUser("bob"));
		const bobs = await takeSeat(bob);
		const first = openSocket(server, ann, `${seat.socket}&shell=one`);
		await expect.poll(() => first.screen).toContain("ann@");
		first.type("seq 30000; read _; exit\n");
		await expect.poll(() => first.screen).toContain("\n500\r");
		first.socket.terminate();
		const kept = first.screen.slice(0, 777);

		const again = `&shell=one&received=${kept.length}`;
		expect(await openSocket(server, bob, bobs.socket + again).closed).toContain("did not outlast");
		const second = openSocket(server, ann, seat.socket + again);
		await expect.poll(() => second.screen).toContain("\n30000\r");
		second.type("\n");
		expect(await second.closed).toBe("The shell has ended.");
		expect(kept + second.screen).toContain(Array.from({ length: 30_000 }, (_, at) => at + 1).join("\r\n"));
	});
});

describe("the terminal in a browser", () => {
	test("comes back to its shell after a break, with nothing lost or doubled either way", async () => {
		const lab = await seated();
		const network = await unreliableNetwork(lab.server.url);
		const page = await connectPage(lab, { url: network.url });
		await onScreen(page, "ann@sandbox-01");
		await page.keyboard.type(
			"me=same; echo $me-set; until [ -e go ]; do sleep 0.1; done; echo missed-$me; touch said\n",
		);
		await onScreen(page, "same-set");

		network.swallow();
		await ssh(lab.seat, "touch go; until [ -e said ]; do sleep 0.1; done");
		await page.keyboard.type("echo typed-");
		network.drop();
		await page.getByText("Trying again").waitFor();
		await page.keyboard.type("$me\n");
		network.mend();
		await onScreen(page, "typed-same");
		const text = await page.locator("#terminal .xterm-rows").innerText();
		expect(text.match(/(missed|typed)-same/g)).toEqual(["missed-same", "typed-same"]);

		await page.keyboard.type("stty -echo; echo ready-$?; head -c 600000 | wc -c; stty echo\n");
		await onScreen(page, "ready-0");
		await page.locator("#terminal textarea").evaluate((field) => {
			const clipboardData = new DataTransfer();
			clipboardData.setData("text/plain", "pasted text\n".repeat(50_000));
			field.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
		});
		network.drop().mend();
		await onScreen(page, /^600000/);

		await page.keyboard.type("exit\n");
		await button(page, "Open a new shell").click();
		await page.keyboard.type("echo new-$me.\n");
		await onScreen(page, "new-.");
		await page.goto("about:blank");
		await expect.poll(async () => (await ssh(lab.seat, "ls /dev/pts")).stdout).toBe("ptmx\n");
		expect(page.faults).toEqual([]);
	});

	test("stays open through a proxy that drops quiet connections", async () => {
		const lab = await seated();
		const network = await unreliableNetwork(lab.server.url, { idleLimit: 30_000 });
		const page = await connectPage(lab, { url: network.url });
		await onScreen(page, "ann@sandbox-01");
		await ssh(lab.seat, "sleep 33");
		await page.keyboard.type("echo $((6 * 7))\n");
		await onScreen(page, /^42/);
		expect(network.upgrades).toBe(1);
	});
});

test("the end is announced in terminals and on the page, where Extend keeps the shell", async () => {
	const lab = await seated();
	const { site, server, seat } = lab;
	const page = await connectPage(lab);
	const [withTerminal, without] = [startSsh(seat, "-tt"), startSsh(seat, "echo in; cat")];
	await expect.poll(() => withTerminal.stdout + without.stdout).toMatch(/ann@.*in\n/s);
	await onScreen(page, "ann@sandbox-01");
	await page.keyboard.type("me=same\n");
	await inspect(page, "connect-terminal");

	endIn(site, 300);
	await onScreen(page, "Your reservation ends in 5 minutes");
	await page.locator("#time-left").getByText("Your reservation ends soon").waitFor();
	await expect.poll(() => withTerminal.stderr).toContain(`extend it at ${server.url}`);
	expect([without.stdout, without.stderr]).toEqual(["in\n", ""]);
	await inspect(page, "connect-ending");

	// Another tab has spent the offer that this one shows.
	await (await lab.ann.open(lab.ann.url)).press("Extend", { minutes: 15 });
	await button(page, "Extend").click();
	await page.getByText("It is yours until").waitFor();
	await button(page, "Extend").click();
	await page.getByText("Extended until").waitFor();
	await page.keyboard.type("echo still-$me\n");
	await onScreen(page, "still-same");

	expect(await page.locator("#password").isVisible()).toBe(true);
	await endReservation(lab.ann);
	await page.getByText("This reservation is over").waitFor();
	expect(await page.locator("#password").isVisible()).toBe(false);
	expect(await page.getByText("Extended until").isVisible()).toBe(false);
	await inspect(page, "connect-over");
	expect(page.faults).toEqual([]);
});
