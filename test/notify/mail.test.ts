import { expect, onTestFinished, test } from "vitest";
import { mailerOf } from "../../src/assembly.js";
import { classes, once } from "../support/classes.js";
import { smtpServer } from "../support/smtp.js";
import { at, PASSWORD, SHELL } from "../support/test-site.js";

async function mailing(options = {}) {
	const smtp = await smtpServer();
	const site = classes({ ...options, settings: smtp.settings() });
	site.sql("update users set email = login || '@example.edu'");
	/** Sends what is due, as a newly started server would. Gives each new mail as "login: subject". */
	async function sent() {
		const [mailer, before] = [mailerOf(site, site.log), smtp.mails.length];
		onTestFinished(() => mailer.close());
		site.lab.notices.mail.remind(() => false);
		await mailer.pass();
		return smtp.mails.slice(before).map(({ to, subject }) => `${to.split("@")[0]}: ${subject}`);
	}
	return { ...site, smtp, sent };
}

test("a user hears that their seat is ready and that it ends soon, and never its password", async () => {
	const site = await mailing();
	const reservation = site.reserve(site.ann, "11:00");
	await site.wait(60);
	await site.wait(1);
	expect(await site.sent()).toEqual(["ann: Linux shell is ready"]);
	const { password } = await site.connect(site.ann, reservation);
	await site.wait(50);
	expect([await site.sent(), await site.sent()]).toEqual([["ann: Linux shell ends soon"], []]);
	expect(site.smtp.mails[0].text).toMatch(/Connect by 11:15.*http:\/\/lab.test\//s);
	expect(JSON.stringify(site.smtp.mails)).not.toContain(password);
});

test("and of a seat from the waitlist, and of what staff do to a reservation", async () => {
	const site = await mailing({ computers: 1 });
	const { id, end } = site.reserve(site.ann, "12:00");
	site.lab.waitlist.join(site.bob, SHELL, { start: at("12:00"), minutes: 60 });
	site.admin().reservations.extend(id, 15, end);
	expect(await site.sent()).toEqual(["ann: Your reservation of Linux shell has changed"]);
	site.admin().reservations.end(id);
	await site.wait(0);
	expect(await site.sent()).toEqual([
		"ann: Your reservation of Linux shell is cancelled",
		"bob: You have a seat for Linux shell",
	]);
});

test("a teacher hears of the decision, and the class of a move and a cancellation", async () => {
	const site = await mailing();
	site.admin().blocks.refuse(site.teacher().blocks.request(site.plan({ name: "Other" })).id, "Exams that week");
	const { id } = site.hold();
	expect(await site.sent()).toEqual([
		"tess: Your request for Other was refused",
		"tess: Your request for Optics lab was approved",
	]);
	expect(site.smtp.mails[0].text).toContain("Exams that week");
	site.admin().blocks.change(id, site.plan({ recurrence: once("2031-03-04", "13:00", "14:00") }));
	expect(await site.sent()).toEqual(["ann", "bob", "tess"].map((login) => `${login}: Optics lab has new times`));
	await (await (await site.as(site.bob)).open("/notifications")).press("Save", { topics: ["ready"] });
	site.teacher().blocks.cancel(id);
	expect(await site.sent()).toEqual(["ann: Optics lab is cancelled"]);
});

test("a name cannot add a header or a recipient", async () => {
	const site = await mailing();
	site.hold({ name: "Lab\r\nBcc: other@example.edu" });
	await site.sent();
	expect(site.smtp.mails).toMatchObject([{ to: "tess@example.edu" }]);
	expect(site.smtp.mails[0].headers.has("bcc")).toBe(false);
});

test("mail waits out a server that is not taking it, across restarts, and one that is refused for good is dropped", async () => {
	const site = await mailing();
	site.hold();
	site.smtp.refusal = 451;
	expect(await site.sent()).toEqual([]);
	site.smtp.refusal = undefined;
	expect(await site.sent()).toEqual([]);
	await site.wait(1);
	expect(await site.sent()).toHaveLength(1);
	site.teacher().blocks.cancel(1);
	site.smtp.refusal = 550;
	await site.sent();
	expect(site.lab.notices.mail.waiting).toBe(0);
});

test("after a day off, stale mail is not sent", async () => {
	const site = await mailing();
	site.hold();
	site.reserve(site.ann, "10:30");
	await site.connect(site.bob, site.reserve(site.bob));
	await site.wait(30);
	expect(site.lab.notices.mail.waiting).toBe(3);
	await site.wait(24 * 60);
	expect([await site.sent(), site.lab.notices.mail.waiting]).toEqual([[], 0]);
});

test("a forgotten password is replaced by a link that works once, and the form does not tell who has an account", async () => {
	const site = await mailing();
	const signedIn = await site.as(site.ann);
	const ask = async (account) =>
		(await (await site.visitor().open("/")).follow("Forgot your password?")).press("Mail me a link", { account });
	expect((await ask("nobody")).text).toBe((await ask("Ann@example.edu")).text);
	expect(await site.sent()).toEqual(["ann: A new password for Carrel"]);
	const [link] = /http\S+/.exec(site.smtp.mails[0].text);
	const password = "another sample password";
	const ann = await site.visitor().open(link);
	await ann.submit(ann.form(ann.page.querySelector("main form button").text), { password, again: password });
	expect((await site.visitor().signIn("ann", password)).has("Sign out")).toBe(true);
	expect((await site.visitor().signIn("ann", PASSWORD)).has("Sign out")).toBe(false);
	expect((await signedIn.open("/")).has("Sign out")).toBe(false);
	expect((await site.visitor().open(link)).errorCode).toBe("invitation-closed");
});

test("an invitation is mailed", async () => {
	const site = await mailing();
	const cat = site.admin().users.add({ login: "cat", email: "cat@example.edu" });
	await (await (await site.as(site.ada)).open(`/user?id=${cat.id}`)).press("Invite by link");
	expect(await site.sent()).toEqual(["cat: Choose your password for Carrel"]);
	expect((await site.visitor().open(/http\S+/.exec(site.smtp.mails[0].text)[0])).has("Save and sign in")).toBe(true);
});

test("without a mail server, nothing is queued and no reset is offered", async () => {
	const site = classes();
	site.sql("update users set email = login || '@example.edu'");
	site.hold();
	expect([site.lab.notices.mail.waiting, (await site.visitor().open("/")).has("Forgot your password?")]).toEqual([
		0,
		false,
	]);
});
