import { expect, test } from "vitest";
import { carrel, realSite } from "../system/support/carrel.js";
import { button, openBrowser, signIn } from "../system/support/chromium.js";

test("a student's home page", async () => {
	const site = realSite();
	site.addUser("sample-student");
	carrel(["computer", "add", "mac-01", "--image", "Sample studio Mac", "--notes", "Room 12", "--data", site.folder]);
	site.sql("update images set description = 'A workstation in the media room, booked by the hour.' where id = 2");
	const page = await openBrowser({ viewport: { width: 1100, height: 670 } });
	await signIn(page, (await site.serve()).url, "sample-student");
	await button(page.locator("#image-1"), "Reserve").click();
	await button(page, "Connect").waitFor();
	await page.reload();
	await page.screenshot({ path: "docs/images/home.png" });
	expect(page.faults).toEqual([]);
});
