import { expect, test } from "vitest";
import { fillCampus, SMALL_SITE } from "../support/campus.js";
import { everyPage } from "../support/every-page.js";
import { carrel, realSite } from "./support/carrel.js";
import { button, inspect, link, openBrowser, signIn } from "./support/chromium.js";

test("every page before signing in passes axe, and fits a phone", async () => {
	const site = realSite();
	site.addUser("sample-student");
	const server = await site.serve();
	const page = await openBrowser();

	await page.goto(server.setupLink);
	await inspect(page, "setup");
	await page.getByLabel("Username").fill("two words");
	await page.getByLabel("Password").fill("short");
	await page.getByLabel("Type it again").fill("other");
	await button(page, "Create admin").click();
	await expect.poll(() => page.evaluate("document.activeElement.role")).toBe("alert");
	await inspect(page, "setup-failed");

	await page.goto(server.url);
	await inspect(page, "sign-in");
	await page.goto(`${server.url}/nowhere`);
	await inspect(page, "not-found");

	const body = new URLSearchParams({ login: "sample-student", password: "sample password" });
	const elsewhere = await fetch(`${server.url}/sign-in`, { method: "POST", body, redirect: "manual" });
	await page.goto(server.url + elsewhere.headers.get("location"));
	await page.getByText("cookie did not come back").waitFor();
	await inspect(page, "cookie-lost");
	expect(page.faults).toEqual([]);
});

test("every page of a student passes axe, and fits a phone", async () => {
	const site = realSite("example.enabled = true");
	site.addUser("sample-student");
	const notes = "Room 12, by the window.\nSign in with your campus account.";
	carrel(["computer", "add", "mac-01", "--image", "Studio Mac", "--notes", notes, "--data", site.folder]);
	const server = await site.serve();
	const page = await openBrowser();
	await signIn(page, server.url, "sample-student");
	await inspect(page, "home-empty");

	await link(page, "Choose a time").last().click();
	await inspect(page, "choose-time");
	await page.getByLabel("Date").fill(new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10));
	await button(page, "Reserve").click();
	await link(page, "Change").click();
	await inspect(page, "change");
	await link(page, "Reservations").click();

	site.sql("create trigger held before insert on seats begin select raise(ignore); end");
	await button(page.locator("#image-1"), "Reserve").click();
	await page.getByText("Getting ready").waitFor();
	await inspect(page, "home-starting");
	site.sql("drop trigger held");
	await button(page, "Connect").waitFor();
	await inspect(page, "home-ready");

	await button(page.locator("#image-1"), "Reserve").click();
	await page.getByText("These would work").waitFor();
	await inspect(page, "refused");
	await link(page, "Reservations").click();

	await button(page, "Connect").click();
	await page.locator("#terminal").getByText("sample-student@").waitFor();
	await inspect(page, "connect");
	await link(page, "Reservations").click();
	await button(page, "End reservation").first().click();
	await inspect(page, "end");
	await button(page, "End reservation").click();

	await button(page.locator("#image-2"), "Reserve").click();
	await button(page, "Connect").click();
	await page.getByText("Room 12").waitFor();
	await inspect(page, "connect-booking-only");

	await link(page, "Preferences").click();
	await inspect(page, "preferences");
	for (const address of ["timetable", "timetable?image=1", "timetable?image=1&view=day", "api"]) {
		await page.goto(`${server.url}/${address}`);
		await inspect(page, address.replace(/\W+/g, "-"));
	}
	await page.goto(`${server.url}/notifications`);
	await button(page, "Make a private address").click();
	await link(page, "Subscribe").waitFor();
	await inspect(page, "notifications");
	await link(page, "Example").click();
	await inspect(page, "example");
	site.sql("update users set admin_level = 'developer'");
	await page.goto(`${server.url}/extend`);
	await inspect(page, "debug-view");
	expect(page.faults).toEqual([]);
});

test("every staff page passes axe, and fits a phone", { timeout: 400_000 }, async () => {
	const site = realSite();
	const campus = fillCampus(site, SMALL_SITE);
	const { url } = await site.serve();
	const page = await openBrowser();
	await signIn(page, url, campus.admin.login);
	const at = (address) => page.goto(url + address);
	const arrived = async (heading, name) => {
		await page.getByRole("heading", { name: heading }).first().waitFor();
		await inspect(page, name);
	};

	const seen = new Set();
	for (const { address } of everyPage(campus)
		.filter(({ role }) => role !== "student")
		.toReversed()) {
		const name = address.slice(1).replace(/\?.*/, "");
		if (seen.has(name) && !address.includes("node=")) continue;
		await at(address);
		await inspect(page, seen.has(name) ? "node" : name);
		seen.add(name);
	}

	await at(`/group?id=${campus.ids.group}`);
	await link(page, "Delete").click();
	await arrived("Delete Physics 101?", "confirm");
	await link(page, "Cancel").click();
	await link(page, "Import a roster").click();
	await arrived("Import a roster", "roster");
	await page.getByLabel("Or paste").fill("student00000\nstudent00001\nnew@example.edu\nnot a <login");
	await button(page, "Preview").click();
	await arrived("Check the import", "roster-preview");

	await at("/computer-file");
	await page.getByLabel("Or paste").fill("name,cores,groups,host\nnew-1,4,New room,\nroom1-pc1,8,,\nnew-2,1,,Nowhere");
	await button(page, "Preview").click();
	await arrived("Check the import", "computers-preview");
	await at("/computers?q=room");
	await page.getByLabel("in this list").check();
	await button(page, "Change").click();
	await arrived("Change 50 computers", "change-computers");
	await page.getByLabel("State").selectOption("failed");
	await button(page, "Change").click();
	await arrived("could not be moved", "stranded");

	await at("/computers?q=room");
	await page.getByLabel("in this list").check();
	await button(page, "Move").click();
	await arrived("Move 50 computers", "move-computers");

	await at("/?q=linux");
	await link(page, "Choose a time").click();
	await page.locator('a[href^="/new-server"]').click();
	await arrived("as a server", "new-server");

	await at("/new-window");
	const day = (ahead) => new Date(Date.now() + ahead * 86_400_000).toISOString().slice(0, 10);
	const window = {
		Date: day(1),
		"Start time": "00:00",
		"End date": day(6),
		"End time": "00:00",
		Message: "New disks.",
	};
	for (const [label, text] of Object.entries(window)) await page.getByLabel(label, { exact: true }).fill(text);
	await button(page, "Schedule").click();
	await arrived("In the way", "maintenance-window");

	await at("/all-reservations");
	await page
		.getByRole("link", { name: /^Manage/ })
		.first()
		.click();
	await arrived("More time", "manage-reservation");

	await at(`/user?id=${campus.ids.user}`);
	await link(page, "Reset password").click();
	await button(page, "Reset password").click();
	await arrived("Invitations", "invitations");
	await page.goto(await page.locator("code.invitation").textContent());
	await inspect(page, "invitation");
	await at(`/user?id=${campus.ids.user}`);
	await button(page, "View as this user").click();
	await arrived("Your reservations", "viewing-as");
	expect(page.faults).toEqual([]);
});
