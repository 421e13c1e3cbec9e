import { expect, test } from "vitest";
import { fillCampus, SMALL_SITE } from "../support/campus.js";
import { realSite } from "../system/support/carrel.js";
import { button, link, openBrowser, signIn } from "../system/support/chromium.js";

test("the pages in the guides for admins and teachers", async () => {
	const site = realSite();
	const { admin, teacher, ids } = fillCampus(site, SMALL_SITE);
	const { url } = await site.serve();
	const page = await openBrowser();
	const shoot = async (name, height) => {
		await page.setViewportSize({ width: 1280, height });
		await page.screenshot({ path: `docs/images/${name}.png` });
	};

	await signIn(page, url, admin.login);
	await page.goto(`${url}/privileges?node=${ids.node}`);
	await shoot("privileges", 1000);
	await page.goto(`${url}/publish?image=Physics+desktop+1&group=Physics+102`);
	await page.getByLabel("On the computers").fill("Room 1");
	await page.getByLabel("Under the node").fill("Lab / Physics");
	await page.getByLabel("Teacher").fill(teacher.login);
	await page.getByLabel("Teacher").blur();
	await shoot("publish", 860);
	site.sql("update images set min_memory_mb = 32768 where id = ?", ids.image);
	await page.goto(`${url}/explain?user=student00000&image=Physics+desktop+1`);
	await shoot("explain", 960);

	await button(page, "Sign out").click();
	await signIn(page, url, teacher.login);
	await page.goto(`${url}/all-reservations`);
	await shoot("all-reservations", 580);
	await page.goto(`${url}/group?id=${ids.group}`);
	await link(page, "Import a roster").click();
	await page.getByLabel("Or paste").fill("student00000@example.edu\nAlex Sample <alex@example.edu>\nBo Sample");
	await button(page, "Preview").click();
	await page.getByText("Alex Sample").waitFor();
	await shoot("roster", 860);
	expect(page.faults).toEqual([]);
});
