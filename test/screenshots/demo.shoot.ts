import { expect, test } from "vitest";
import { button, link, openBrowser } from "../system/support/chromium.js";
import { demoSite } from "../system/support/demo.js";

test("the pages in the README, from the sample college", async () => {
	const site = demoSite();
	const { url } = await site.serve();
	const page = await openBrowser();
	const shoot = async (name, height) => {
		await page.setViewportSize({ width: 1200, height });
		await page.screenshot({ path: `docs/images/${name}.png` });
	};

	await site.signIn(page, url, "student");
	await button(page.locator("#image-1"), "Reserve").click();
	await button(page, "Connect").waitFor();
	await page.reload();
	await page.evaluate("scrollTo(0, 0)");
	await shoot("home", 960);
	await page.goto(`${url}/timetable?image=1`);
	await shoot("timetable", 900);

	await site.signIn(page, url, "teacher");
	await page.goto(`${url}/block?id=1`);
	await shoot("block", 700);

	await site.signIn(page, url, "admin");
	await page.goto(`${url}/statistics`);
	await link(page, "CSV of the week").waitFor();
	await shoot("statistics", 900);
	expect(page.faults).toEqual([]);
});
