import { expect, test } from "vitest";
import { fillCampus, SMALL_SITE } from "../support/campus.js";
import { realSite } from "./support/carrel.js";
import { button, link, openBrowser, signIn } from "./support/chromium.js";

async function adminAt(address) {
	const site = realSite();
	const { ids } = fillCampus(site, SMALL_SITE);
	const { url } = await site.serve();
	const page = await openBrowser({ viewport: { width: 1280, height: 500 } });
	await signIn(page, url, "sample-admin");
	await page.goto(url + address(ids));
	const loads = [];
	page.on("load", () => loads.push(page.url()));
	const focused = () => page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");
	return { site, page, loads, ids, focused };
}

test("the tree is walked by keyboard, loads a branch when it is opened, and has addresses", async () => {
	const { page, loads, focused } = await adminAt(() => "/privileges");
	const item = (name) => page.getByRole("treeitem", { name, exact: true });
	expect(await item("Physics 101").count()).toBe(0);
	await item("Lab").focus();
	await page.keyboard.press("p");
	expect(await focused()).toBe("Physics");
	await page.keyboard.press("ArrowRight");
	await item("Physics 101").waitFor();
	await page.keyboard.press("ArrowDown");
	await page.keyboard.press("Enter");
	await page.getByRole("heading", { name: "Physics 101" }).waitFor();
	expect(await focused()).toBe("Physics 101");
	expect(await page.getByLabel("Name", { exact: true }).inputValue()).toBe("Physics 101");
	expect(await page.locator("[role=treeitem][tabindex='0']").count()).toBe(1);
	expect(loads).toEqual([]);

	await page.reload();
	await page.getByRole("heading", { name: "Physics 101" }).waitFor();
	await page.goBack();
	await page.getByRole("heading", { name: "Lab", exact: true }).waitFor();
	expect(await page.locator("nav").count()).toBe(1);
	expect(page.faults).toEqual([]);
});

test("quick ticks are all saved, and keep the focus and the scroll position", async () => {
	const { site, page, loads, ids, focused } = await adminAt(({ node }) => `/privileges?node=${node}`);
	const box = (right, checked) => page.getByRole("checkbox", { name: `${right} for Physics 101`, checked });
	await page.evaluate("scrollTo(0, 150)");
	await page.route("**/change-rights", (route) => setTimeout(() => route.continue(), 200));
	for (const right of ["Computers", "Schedules", "Groups"]) await box(right, false).click();
	await box("Groups", true).waitFor();

	expect(site.sql("select rights from grants where group_id = ?", ids.group)).toEqual([
		{ rights: '["imageCheckOut","computerAdmin","scheduleAdmin","groupAdmin"]' },
	]);
	expect([await focused(), await page.evaluate("scrollY"), loads]).toEqual(["Groups for Physics 101", 150, []]);
});

test("a list follows the search as it is typed, and a picker suggests names", async () => {
	const { page, loads, ids } = await adminAt(({ group }) => `/group?id=${group}`);
	await page.getByLabel("Username or email address").pressSequentially("sample-te");
	await expect
		.poll(() => page.locator("datalist").first().innerHTML())
		.toBe('<option value="sample-teacher"></option>');
	await page.keyboard.type("acher\n");
	await page.getByText("sample-teacher is in the group.").waitFor();
	expect(await page.getByLabel("Username or email address").inputValue()).toBe("");

	await page.getByRole("searchbox").pressSequentially("teacher", { delay: 120 });
	await expect.poll(() => page.locator("tbody tr").count()).toBe(1);
	await page.waitForURL(`**/group?id=${ids.group}&q=teacher`);
	expect([await page.evaluate("document.activeElement.value"), loads]).toEqual(["teacher", []]);
});

test("a failed form keeps its values and its address, and takes the focus to what is wrong", async () => {
	const { page, loads, ids, focused } = await adminAt(({ image }) => `/image?id=${image}`);
	await page.getByLabel("Description").fill("Typed with care");
	await page.getByLabel("Cores").fill("many");
	await button(page, "Save").click();
	await expect.poll(focused).toContain("Cores must be a whole number");
	expect(await page.getByLabel("Description").inputValue()).toBe("Typed with care");
	expect(page.url()).toContain(`/image?id=${ids.image}`);

	await page.getByLabel("Cores").fill("2");
	await button(page, "Save").click();
	await page.getByText("Saved.").waitFor();
	await link(page, "Images").last().click();
	await expect.poll(focused).toBe("Images");
	expect([await page.evaluate("scrollY"), loads]).toEqual([0, []]);

	await link(page.locator("nav"), "Computers").click();
	const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export").click()]);
	expect(download.suggestedFilename()).toBe("Computers.csv");
});

test("Back does not put old values into a form that someone else has since changed", async () => {
	const { site, page, ids } = await adminAt(({ image }) => `/image?id=${image}`);
	await page.getByLabel("Cores").fill("2");
	await link(page.locator("nav"), "Users").click();
	site.sql("update images set min_cores = 8 where id = ?", ids.image);
	await page.goBack({ waitUntil: "networkidle" });
	expect(await page.getByLabel("Cores").inputValue()).toBe("8");
});
