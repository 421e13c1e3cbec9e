import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { getTableName } from "drizzle-orm";
import { expect, test } from "vitest";
import { USER_TABLES } from "../../src/lab/personal-data/export.js";
import { Tallier } from "../../src/lab/reports/tallier.js";
import { enforceRetention } from "../../src/lab/retention.js";
import { backUp } from "../../src/upkeep/backup.js";
import { classes } from "../support/classes.js";
import { tempFolder } from "../support/folder.js";
import { keepFile } from "../support/homes.js";
import { PASSWORD_HASH } from "../support/test-site.js";

/** A user who has left traces in many places. */
async function traces() {
	const site = classes();
	const user = site
		.admin()
		.users.add({ login: "quix.ote", firstName: "Quixote", email: "quixote@example.edu" }, PASSWORD_HASH);
	site.admin().userGroups.setMember(site.group.id, user.id, true);
	site.sql("update user_groups set owner_id = ? where id = ?", user.id, site.group.id);
	site.admin().blocks.approve(site.lab.as(user).blocks.request(site.plan({ note: "From Quixote" })).id);
	const reservation = site.reserve(user);
	const { password } = await site.connect(user, reservation);
	site.admin().reservations.extend(reservation.id, 15, reservation.end);
	const token = site.auth.apiTokens.make(user, { name: "Quixote's script", days: 1 });
	keepFile(site, user, "Sample notes");
	return { ...site, user, secrets: [password, token, PASSWORD_HASH], visitor: await site.as(user) };
}

test("each table that has rows of a user is known to the export and the erasure", () => {
	const site = classes();
	const owned = site.sql(
		"select t.name from sqlite_schema as t, pragma_table_info(t.name) as c where t.type = 'table' and c.name = 'user_id'",
	);
	expect([...USER_TABLES.map(([, table]) => getTableName(table)), "recovery_codes"].sort()).toEqual(
		owned.map(({ name }) => name).sort(),
	);
});

test("a user downloads their data, which holds no secret, and only an admin can get another's", async () => {
	const site = await traces();
	const { html } = await (await site.visitor.follow("Preferences")).follow("Download your data");
	expect(JSON.parse(html)).toMatchObject({
		account: { login: "quix.ote", email: "quixote@example.edu" },
		reservations: [{ imageId: { name: expect.any(String) }, start: "2031-03-03T10:00:00.000Z" }],
		groups: [{ groupId: { name: "Physics 101" } }],
		apiTokens: [{ name: "Quixote's script" }],
	});
	for (const secret of site.secrets) expect(html).not.toContain(secret);
	expect(site.admin().users.personalData(site.user.id)).toBe(html);
	expect(site.refused(() => site.teacher().users.personalData(site.user.id))).toBe("forbidden");
});

test("after an erasure nothing names the user, and their seat and their files are gone", async () => {
	const site = await traces();
	const ada = await (await (await site.as(site.ada)).open(`/user?id=${site.user.id}`)).follow("Erase this user");
	expect(ada.text).toMatch(/1 reservation will end.*Optics lab will be cancelled/);
	expect((await ada.press("Erase")).text).not.toContain("erased-");
	await site.wait(0);
	expect(JSON.stringify(site.dump())).not.toMatch(/quix/i);
	expect([
		site.host.seats.size,
		site.heldSeats(),
		existsSync(join(site.folder, "homes", String(site.user.id))),
	]).toEqual([0, 0, false]);
	expect((await site.visitor.open("/")).has("Sign in")).toBe(true);
	expect(site.sql("select * from reservations")).toHaveLength(1);
	expect(site.refused(() => site.admin().users.setDisabled(site.user.id, false))).toBe("gone");
});

test("a backup that is made after an erasure has no trace of the user among its bytes", async () => {
	const site = await traces();
	const file = join(tempFolder(), "backup.tar.gz");
	async function mentions() {
		await backUp(site.folder, file, { homes: true });
		return (
			gunzipSync(readFileSync(file))
				.toString("latin1")
				.match(/.{0,60}quix\.?ote.{0,60}/gis) ?? []
		);
	}
	expect(await mentions()).not.toEqual([]);
	const { users } = site.admin();
	users.erase(site.user.id, users.erasure(site.user.id));
	await site.wait(0);
	expect(await mentions()).toEqual([]);
});

test("old records go once they have been counted, and the statistics stay", async () => {
	const site = await traces();
	const rows = () =>
		["reservations", "audit", "api_tokens"].map((table) => site.sql(`select * from ${table}`).length > 0);
	await site.wait(729 * 24 * 60);
	await enforceRetention(site);
	expect(rows()).toEqual([true, true, false]);
	await site.wait(2 * 24 * 60);
	await enforceRetention(site);
	expect(rows()).toEqual([true, false, false]);
	new Tallier(site).finish();
	await enforceRetention(site);
	expect([
		rows(),
		site
			.admin()
			.reports.history()
			.map(({ reservations }) => reservations),
	]).toEqual([[false, false, false], [1]]);
});
