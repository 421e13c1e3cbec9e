import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { PASSWORD } from "../../support/test-site.js";

function executablePath() {
	const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
	const found = process.env.CHROMIUM ?? onPath.find(existsSync);
	if (!found) throw new Error("These tests need Chromium. Install it, or give its path in CHROMIUM.");
	return found;
}

/** A page in a new browser. Whatever a script throws or the content security policy blocks is put in `page.faults`. */
export async function openBrowser({ scripts = true, ...options } = {}) {
	const browser = await chromium.launch({
		executablePath: executablePath(),
		args: ["--disable-gpu", "--disable-quic"],
	});
	onTestFinished(() => browser.close());
	const context = await browser.newContext({ javaScriptEnabled: scripts, locale: "en-GB", ...options });
	context.setDefaultTimeout(20_000);
	const page = await context.newPage();
	const faults = [];
	page.on("pageerror", (error) => faults.push(error.message));
	page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
	return Object.assign(page, { faults });
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const link = (page, name) => page.getByRole("link", { name, exact: true });

/** Signs in, and waits for the page that follows. */
export async function signIn(page, url, login) {
	await page.goto(url);
	await page.getByLabel("Username").fill(login);
	await page.getByLabel("Password").fill(PASSWORD);
	await button(page, "Sign in").click();
	await button(page, "Sign out").waitFor();
}

/**
 * Checks the page as it is now: axe in both themes, and nothing wider than a phone. With SCREENSHOTS set to a
 * folder, it also saves the page there, wide and narrow, light and dark.
 */
export async function inspect(page, name) {
	const original = page.viewportSize();
	await page.evaluate(axe.source);
	for (const [colorScheme, width] of [
		["light", 1280],
		["dark", 360],
		["dark", 1280],
		["light", 360],
	].slice(0, process.env.SCREENSHOTS ? 4 : 2)) {
		await page.emulateMedia({ colorScheme });
		await page.setViewportSize({ width, height: 720 });
		if (process.env.SCREENSHOTS) {
			await page.screenshot({
				path: `${process.env.SCREENSHOTS}/${name}-${width}-${colorScheme}.png`,
				fullPage: true,
				caret: "initial",
			});
		}
		const { violations } = await page.evaluate(`axe.run({ rules: { "target-size": { enabled: true } } })`);
		const found = violations.flatMap(({ id, nodes }) =>
			nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
		);
		expect.soft(found, `${name}, ${colorScheme}, ${width} px`).toEqual([]);
		const overflow = await page.evaluate("document.documentElement.scrollWidth - innerWidth");
		expect.soft(overflow, `${name} overflows at ${width} px`).toBeLessThanOrEqual(0);
	}
	await page.emulateMedia({ colorScheme: "light" });
	await page.setViewportSize(original);
}
