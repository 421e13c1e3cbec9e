import { expect, test } from "vitest";
import { OPERATOR } from "../../src/lab/manage/authority.js";
import { MINUTE } from "../../src/time/clock.js";
import { wallTimeAt } from "../../src/time/zones.js";
import { smtpServer } from "../support/smtp.js";
import { realSite } from "./support/carrel.js";
import { button, inspect, link, openBrowser, signIn } from "./support/chromium.js";
import { ssh } from "./support/openssh.js";

const field = (page, label) => page.getByLabel(label, { exact: true });

/** Thirty sandboxes, and a group of thirty that Tess teaches. */
function addClass(site) {
	const staff = site.lab.as(OPERATOR);
	const [, tess] = [site.addUser("ada", "full"), site.addUser("tess"), site.addUser("olga")];
	const group = staff.userGroups.add("Physics 101");
	const students = Array.from({ length: 30 }, (_, index) => site.addUser(`student${index + 10}`));
	for (const { id } of students) staff.userGroups.setMember(group.id, id, true);
	site.sql("update user_groups set owner_id = ? where id = ?", tess.id, group.id);
	site.sql("update users set email = login || '@example.edu'");
	const { hostId, scheduleId } = staff.by.rules.computers.get(1);
	const ids = staff.computers.add(
		Array.from({ length: 20 }, (_, index) => ({ name: `more-${index}`, hostId, scheduleId })),
	);
	staff.resourceGroups.setMembers(staff.directory.idOf("computer group", "Linux shell computers"), ids, true);
	return students;
}

test("a class of 30 goes from request to release", { timeout: 400_000 }, async () => {
	const smtp = await smtpServer();
	const site = realSite(`site.time_zone = "UTC"\n${smtp.settings()}`);
	const students = addClass(site);
	const server = await site.serve();
	const url = /listens at (\S+)\)/.exec(server.greeting)[1];
	const subjects = () => smtp.mails.map(({ to, subject }) => `${to}: ${subject}`);

	const tess = await openBrowser();
	await signIn(tess, url, "tess");
	await link(tess, "Blocks").click();
	await link(tess, "Request a block").click();
	const [from, to] = [0, 40].map((minutes) => wallTimeAt(Date.now() + minutes * MINUTE, "UTC"));
	await field(tess, "Name").fill("Optics lab");
	await field(tess, "Image").fill("Linux shell");
	await inspect(tess, "new-block");
	await field(tess, "Once").check();
	await field(tess, "Date").fill(from.date);
	await field(tess, "Time").fill(`${from.time}-${to.time}`);
	await button(tess, "Preview").click();
	await tess.getByText("It fits, with 30 seats.").waitFor();
	await inspect(tess, "block-preview");
	await button(tess, "Send request").click();
	await tess.getByText("Sent for approval.").waitFor();

	const ada = await openBrowser({ scripts: false });
	await signIn(ada, url, "ada");
	await link(ada, "Blocks").click();
	await link(ada, "Optics lab").click();
	await button(ada, "Approve").click();
	await expect.poll(subjects).toEqual(["tess@example.edu: Your request for Optics lab was approved"]);
	const running = () => site.sql("select name from seats where phase = 'running'").map(({ name }) => name);
	await expect.poll(running, { timeout: 120_000 }).toHaveLength(30);
	const prepared = running();

	const olga = await openBrowser();
	await signIn(olga, url, "olga");
	await button(olga, "Reserve").click();
	await button(olga, "Join waitlist").waitFor();
	await inspect(olga, "refused-with-waitlist");
	await button(olga, "Join waitlist").click();
	await olga.getByText("Next in line").waitFor();
	await inspect(olga, "waiting");

	const page = await openBrowser({ scripts: false });
	const seats = [];
	for (const { login } of students.slice(0, 29)) {
		await page.context().clearCookies();
		await signIn(page, url, login);
		await button(page, "Take my seat").click();
		await button(page, "Connect").click();
		seats.push({
			command: await page.locator("#ssh-command").textContent(),
			password: await page.locator("#password").textContent(),
		});
	}
	expect(running()).toEqual(prepared);
	const sessions = seats.map((seat) =>
		ssh({ ...seat, command: seat.command.replace("lab.test", "127.0.0.1") }, "sleep 300"),
	);

	await tess.reload();
	await tess.getByRole("link", { name: "Live view" }).click();
	const figure = (label) => tess.locator(".figures > div", { hasText: label }).locator("dd").innerText();
	await expect.poll(() => figure("Connected"), { timeout: 60_000 }).toBe("29");
	expect([await figure("Seats taken"), await figure("Still held")]).toEqual(["29 of 30", "1"]);
	await inspect(tess, "classroom");
	const ends = () => site.sql('select distinct "end" from holds').map(({ end }) => end);
	const [end] = ends();
	await button(tess, "Extend").click();
	await expect.poll(ends).toEqual([end + 15 * MINUTE]);

	// The time for claiming a seat runs out.
	site.sql("update blocks set release_minutes = 0");
	await button(olga, "Connect").waitFor({ timeout: 40_000 });
	await expect.poll(subjects).toContain("olga@example.edu: You have a seat for Linux shell");

	await link(tess, "End class").click();
	await button(tess, "End class").click();
	await tess.getByText("The class has ended").waitFor();
	await Promise.all(sessions);
	await expect.poll(async () => (await site.existingSeats()).length, { timeout: 60_000 }).toBe(1);
	for (const { password } of seats) expect(JSON.stringify(smtp.mails)).not.toContain(password);
	expect([...tess.faults, ...olga.faults]).toEqual([]);
});
