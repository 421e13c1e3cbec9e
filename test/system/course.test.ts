import { expect, test } from "vitest";
import { PASSWORD } from "../support/test-site.js";
import { realSite } from "./support/carrel.js";
import { button, link, openBrowser, signIn } from "./support/chromium.js";
import { ssh } from "./support/openssh.js";

const roster = "Last name;First name;Email address\r\nSämple;Ann;ann@example.edu\r\nSample;Bob;bob@example.edu\r\n";
const field = (page, label) => page.getByLabel(label, { exact: true });
const heading = (page, name) => page.getByRole("heading", { name, exact: true }).first().waitFor();

async function go(page, section) {
	await page.locator("nav").getByRole("link", { name: section, exact: true }).click();
	await heading(page, section);
}

test.for([true, false])("a new site goes from a roster to a student in a seat (scripts: %s)", async (scripts) => {
	const site = realSite();
	site.addUser("ada", "full");
	const { url } = await site.serve();
	const ada = await openBrowser({ scripts });
	await signIn(ada, url, "ada");

	await go(ada, "Users");
	await link(ada, "Add a user").click();
	await field(ada, "Username").fill("tess");
	await field(ada, "Password").fill(PASSWORD);
	await button(ada, "Add user").click();
	await heading(ada, "tess");

	await go(ada, "Images");
	await link(ada, "Add an image").click();
	await field(ada, "Pretty name").fill("Physics shell");
	await button(ada, "Add image").click();
	await heading(ada, "Physics shell");

	await go(ada, "Groups");
	await field(ada, "Name").fill("Physics 101");
	await button(ada, "Add group").click();
	await link(ada, "Import a roster").click();
	await field(ada, "File").setInputFiles({
		name: "class.csv",
		mimeType: "text/csv",
		buffer: Buffer.from(roster, "latin1"),
	});
	await button(ada, "Preview").click();
	await ada.getByText("Ann Sämple").waitFor();
	expect(site.sql("select * from group_members")).toEqual([]);
	await button(ada, "Import").click();
	await button(ada, "Invite them").click();
	const invitation = await ada.locator("code.invitation").first().textContent();

	await go(ada, "Privileges");
	await link(ada, "Publish an image").click();
	await field(ada, "Image").fill("physics shell");
	await field(ada, "For the group").fill("Physics 101");
	await field(ada, "Teacher (optional)").fill("tess");
	await button(ada, "Publish").click();
	await heading(ada, "Physics 101");

	const ann = await openBrowser({ scripts });
	await ann.goto(invitation);
	await field(ann, "Password").fill(PASSWORD);
	await field(ann, "Type it again").fill(PASSWORD);
	await button(ann, "Save and sign in").click();
	const card = ann.getByRole("listitem").filter({ hasText: "Physics shell" });
	await card.waitFor();
	expect(await ann.locator("nav a").allTextContents()).toEqual(["Reservations", "Timetable", "Files", "Preferences"]);

	const tess = await openBrowser({ scripts });
	await signIn(tess, url, "tess");
	expect(await tess.locator("nav .manage a").allTextContents()).toEqual([
		"Blocks",
		"Privileges",
		"Groups",
		"All reservations",
	]);
	for (const address of [
		"/users",
		"/images",
		"/audit",
		"/computers",
		"/privileges?node=1",
		"/group?id=1",
		"/image?id=1",
	]) {
		expect((await tess.goto(url + address)).status(), address).toBe(403);
	}

	// Ann's page, and its token, are from before her right is taken away.
	await go(tess, "Privileges");
	const box = (checked) => tess.getByRole("checkbox", { name: "Reserve for Physics 101", checked });
	const stale = await ann.evaluate(`Object.fromEntries(new FormData(document.querySelector("#image-2 form")))`);
	await box(true).click();
	await box(false).waitFor();
	expect((await ann.request.post(`${url}/reserve`, { form: stale })).status()).toBe(403);
	await box(false).click();
	await box(true).waitFor();

	await ann.reload();
	await button(card, "Reserve").click();
	await button(ann, "Connect").click();
	const seat = {
		command: await ann.locator("#ssh-command").textContent(),
		password: await ann.locator("#password").textContent(),
	};
	expect((await ssh(seat, "whoami")).stdout).toBe("ann\n");

	await go(tess, "All reservations");
	await link(tess, "Manage Physics shell for ann@example.edu").click();
	await button(tess, "End reservation").click();
	await tess.getByText("The reservation has ended.").waitFor();
	expect((await ssh(seat, "whoami")).status).toBe(255);

	await go(ada, "Audit");
	await ada.getByText("tess ended the reservation Physics shell for ann@example.edu").waitFor();
	expect([...ada.faults, ...tess.faults, ...ann.faults]).toEqual([]);
});
