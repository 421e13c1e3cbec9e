import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Visitor } from "../support/visitor.js";
import { carrel, takeSeat } from "./support/carrel.js";
import { button, inspect, link, openBrowser } from "./support/chromium.js";
import { demoSite } from "./support/demo.js";

test("the demo has seats that start, reports that follow them, and is made only once", async () => {
	const site = demoSite();
	const again = carrel(["demo", "--data", site.folder]);
	expect([again.status, again.stderr]).toEqual([1, expect.stringContaining("already holds a site")]);
	expect(readFileSync(join(site.folder, "carrel.toml"), "utf8")).toContain('name = "Sample College"');
	expect(site.sql("select login from users where login not like 'sample-%' or first_name <> 'Sample'")).toEqual([]);

	const { url } = await site.serve();
	const page = await openBrowser();
	await page.clock.install();
	await site.signIn(page, url, "admin");
	await link(page, "Reports").click();
	const headline = (label) => page.locator(".figures > div", { hasText: label }).locator("dd").innerText();
	expect(await headline("Seats in use")).toMatch(/^0\s/);

	const student = await new Visitor(fetch, url).signIn("sample-student", site.passwords.student);
	expect((await takeSeat(student)).command).toMatch(/^ssh /);
	site.sql(
		"insert into seat_failures (revision_id, computer_id, kind, detail, at) values (1, 2, 'start', 'A sample fault.', ?)",
		Date.now(),
	);
	await page.clock.fastForward(10_000);
	await expect.poll(() => headline("Seats in use")).toMatch(/^1\s/);
	await inspect(page, "dashboard");

	await link(page, "Over time").click();
	await page.getByText("Seats ran out").waitFor();
	await inspect(page, "statistics");
	await link(page, "1 year").click();
	await page.getByText("Table of each week").click();
	await page.getByText("Table of the week").click();
	await inspect(page, "statistics-tables");
	const [download] = await Promise.all([page.waitForEvent("download"), link(page, "CSV of the week").click()]);
	expect(
		readFileSync(await download.path(), "utf8")
			.trim()
			.split("\n"),
	).toHaveLength(1 + 7 * 24);
	await link(page, "By image").click();
	await link(page, "Sample studio Mac").waitFor();
	await inspect(page, "statistics-by-image");

	await (await (await student.open("/")).press("End reservation")).press("End reservation");
	await expect.poll(() => site.sql("select id from reservations where not tallied")).toEqual([]);
	await link(page, "Over time").click();
	await page.getByText("Use over time").waitFor();
	await page.getByLabel("From").fill(await page.getByLabel("To", { exact: true }).inputValue());
	await button(page, "Show").click();
	await expect.poll(() => headline("failed")).toMatch(/^1\s/);
	expect(page.faults).toEqual([]);
});
