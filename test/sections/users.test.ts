import ssh2 from "ssh2";
import { describe, expect, test } from "vitest";
import { generateHostKey } from "../../src/config/secrets.js";
import { WEEK } from "../../src/time/clock.js";
import { department } from "../support/department.js";
import { PASSWORD } from "../support/test-site.js";

const linkOn = ({ page }) => page.querySelector("code.invitation").text;
const choice = { password: "chosen by me", again: "chosen by me" };

async function adminAt(address) {
	const site = department();
	return { site, ada: await (await site.as(site.ada)).open(address) };
}

test("users are found by the start of any word, without accents, also after a change", async () => {
	const { ada } = await adminAt("/user?id=2");
	await ada.press("Save", { firstName: "Zoë", lastName: "O'Sample-Brown", email: "Z@Example.edu" });
	const found = async (q) =>
		(await ada.open(`/users?${new URLSearchParams({ q })}`)).page.querySelectorAll("tbody a").map((a) => a.text);
	for (const q of ["zoe bro", "O'Sample", "z@example", "BO"]) expect(await found(q), q).toEqual(["bob"]);
	for (const q of ['"', "* OR a", "zoe x"]) expect(await found(q), q).toEqual([]);
});

test("a search that matches too many users says so", async () => {
	const { site, ada } = await adminAt("/users?q=ann");
	expect(ada.text).not.toContain("Type more");
	for (let number = 0; number < 500; number++) site.addUser(`ann${number}`);
	expect((await ada.open("/users?q=ann")).text).toContain("only some are listed");
});

describe("an invitation", () => {
	test("lets a new user choose a password, once", async () => {
		const { site, ada } = await adminAt("/new-user");
		const link = linkOn(await ada.press("Add user", { login: "Cy" }));
		expect((await (await site.visitor().open(link)).press("Save and sign in", choice)).text).toContain(
			"Your username is cy.",
		);
		expect((await site.visitor().open(link)).errorCode).toBe("invitation-closed");
		expect((await site.visitor().signIn("cy", choice.password)).has("Sign out")).toBe(true);
	});

	test.for([
		["after a week", (site) => Object.assign(site.clock, { time: site.clock.time + WEEK })],
		["when another is made", (site) => site.admin().invitations.invite(site.ann.id)],
		["when its user is disabled", (site) => site.admin().users.setDisabled(site.ann.id, true)],
		[
			"when its user becomes an admin",
			(site) => site.admin().users.save(1, { ...site.ann, adminLevel: "full" }, site.admin().users.get(1).snapshot),
		],
	])("from a reset ends the old password, and itself ends %s", async ([, happen]) => {
		const { site, ada } = await adminAt("/user?id=1");
		const ann = await site.as(site.ann);
		const link = linkOn(await (await ada.follow("Reset password")).press("Reset password"));
		expect((await ann.open("/")).url).toBe("/selectauth");
		expect((await ann.signIn("ann", PASSWORD)).has("Sign out")).toBe(false);
		expect((await ann.open(link)).status).toBe(200);
		happen(site);
		expect((await ann.open(link)).status).toBe(410);
	});
});

test("the last admin who can sign in cannot be demoted or disabled", async () => {
	const { site, ada } = await adminAt("/user?id=3");
	const eve = site.admin().users.add({ login: "eve", adminLevel: "full" });
	expect((await ada.press("Save", { adminLevel: "none" })).text).toContain("no admin left");
	expect(site.refused(() => site.lab.as(eve).users.setDisabled(site.ada.id, true))).toBe("last-admin");
	expect(site.refused(() => site.lab.as(eve).invitations.invite(site.ada.id))).toBe("last-admin");
	site.addUser("max", "full");
	expect((await ada.press("Save")).has("Users")).toBe(false);
});

test("someone who manages users cannot touch staff, or make an admin", () => {
	const { sql, lab, ann, bob, ada, tess, refused } = department();
	sql(`update user_groups set permissions = '["manageUsers"]' where id = 2`);
	const { users, invitations } = lab.as(ann);
	users.setDisabled(bob.id, true);
	const attempts = [
		() => invitations.invite(ada.id),
		() => invitations.invite(tess.id),
		() => users.setDisabled(ada.id, true),
		() => users.add({ login: "eve", adminLevel: "full" }),
		() => users.save(ann.id, { ...ann, adminLevel: "full" }, users.get(ann.id).snapshot),
	];
	expect(attempts.map(refused)).toEqual(Array(5).fill("forbidden"));
});

test("viewing the site as a user shows their pages under a banner, changes nothing, opens no seat, and is logged", async () => {
	const { site, ada } = await adminAt("/user?id=1");
	await site.connect(site.ann, site.reserve(site.ann));
	await ada.press("View as this user");
	expect(ada.page.querySelector("header").text).toContain("You are seeing the site as ann");
	expect([ada.text.includes("Optics"), ada.has("Users")]).toEqual([true, false]);

	const before = site.dump();
	for (const label of ["Reserve", "Extend", "Connect"])
		expect((await (await ada.open("/")).press(label)).errorCode).toBe("read-only");
	expect(site.dump()).toEqual(before);
	expect((await ada.press("Stop viewing")).url).toBe("/user?id=1");
	const logged = site.admin().audit.list({ type: "user" }).items;
	expect(logged.map(({ actor, action, subject }) => `${actor} ${action} ${subject}`)).toEqual([
		"ada stopped viewing the site as ann",
		"ada viewed the site as ann",
	]);
});

describe("under Preferences", () => {
	test("a public key is added and removed, and a private one is neither kept nor shown again", async () => {
		const site = department();
		const ann = await (await site.as(site.ann)).follow("Preferences");
		const secret = generateHostKey();
		const line = `ssh-ed25519 ${ssh2.utils.parseKey(secret).getPublicSSH().toString("base64")} my laptop`;
		expect((await ann.press("Add key", { keys: secret })).text).toContain("That is a private key");
		expect(ann.html).not.toContain(secret.split("\n")[1]);
		expect((await ann.press("Add key", { keys: `${line}\r\nnonsense` })).status).toBe(422);
		expect((await ann.press("Add key", { keys: `  ${line}\r\n\r\n${line}` })).text).toMatch(/my laptop ?SHA256:/);
		expect(site.sql("select * from ssh_keys")).toHaveLength(1);
		expect((await ann.press("Remove")).text).toContain("You have no keys yet.");
	});

	test("another sign-in can be ended", async () => {
		const site = department();
		const [there, here] = [await site.as(site.ann), await site.as(site.ann)];
		await (await here.follow("Preferences")).press("End");
		expect([(await there.open("/")).url, (await here.open("/")).url]).toEqual(["/selectauth", "/"]);
	});
});
