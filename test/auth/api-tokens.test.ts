import { describe, expect, test } from "vitest";
import { OPERATOR } from "../../src/lab/manage/authority.js";
import { recoverAccount } from "../../src/lab/manage/recovery.js";
import { testSite, thrownBy } from "../support/test-site.js";

const DAY = 24 * 60;

function withToken(settings = "") {
	const site = testSite({ settings });
	const make = (user = site.ann, days = 7) => site.auth.apiTokens.make(user, { name: "Sample script", days });
	return { site, make, loginOf: (token) => site.auth.apiTokens.userOf(token)?.login };
}

test("a token stands for its user until it expires, and one that differs by a letter for nobody", async () => {
	const { site, make, loginOf } = withToken();
	const token = make();
	expect(token).toMatch(/^carrel_\w{40}$/);
	expect(loginOf(token.slice(0, -1) + (token.endsWith("a") ? "b" : "a"))).toBeUndefined();
	await site.wait(7 * DAY - 1);
	expect(loginOf(token)).toBe("ann");
	await site.wait(1);
	expect(loginOf(token)).toBeUndefined();
});

test("a token's use is written down once an hour", () => {
	const { site, make, loginOf } = withToken();
	const token = make();
	const writesAfter = (minutes) => {
		const before = site.writes();
		site.clock.time += minutes * 60_000;
		loginOf(token);
		return site.writes() - before;
	};
	expect([0, 0, 59, 1, 1].map(writesAfter)).toEqual([1, 0, 0, 1, 0]);
});

test("a user has up to 20 tokens, and expired ones make room", () => {
	const { site, make } = withToken();
	for (let count = 0; count < 20; count++) make();
	expect(thrownBy(make).message).toContain("up to 20 tokens");
	make(site.bob);
	site.clock.time += 7 * DAY * 60_000;
	make();
	expect(site.auth.apiTokens.of(site.ann)).toHaveLength(1);
});

test("the token of an admin who owes a second factor opens nothing", () => {
	const { site, make, loginOf } = withToken("sign_in.admins_need_second_factor = true");
	const token = make(site.ada);
	expect([loginOf(token), loginOf(make())]).toEqual([undefined, "ann"]);
	site.auth.secondFactors.enable(site.ada, site.auth.secondFactors.propose(), 0);
	expect(loginOf(token)).toBe("ada");
});

test.each(
	Object.entries({
		"resetting a password": (staff, { id }) => staff.invitations.invite(id),
		"disabling a user for a while": (staff, { id }) => [true, false].map((state) => staff.users.setDisabled(id, state)),
		"recovering an account": (staff, { login }) => recoverAccount(staff, login, undefined),
	}),
)("%s revokes their tokens, and nobody else's", (_, act) => {
	const { site, make, loginOf } = withToken();
	const tokens = [make(), make(site.bob)];
	act(site.lab.as(OPERATOR), site.ann);
	expect(tokens.map(loginOf)).toEqual([undefined, "bob"]);
});

describe("on the tokens page", () => {
	test("a token is shown for a moment, is stored nowhere, and can be revoked", async () => {
		const { site, loginOf } = withToken();
		const ann = await (await site.as(site.ann)).open("/api-tokens");
		await ann.press("Make token", { name: "<b>Grader</b>", days: 30 });
		const [token, shownAt] = [ann.page.querySelector("#token").text, ann.url];
		expect(loginOf(token)).toBe("ann");
		expect(site.db.$client.serialize().includes(token) || JSON.stringify(site.logs).includes(token)).toBe(false);

		await site.wait(30);
		expect((await ann.open(shownAt)).errorCode).toBe("offer-expired");
		expect((await ann.open("/api-tokens")).text).toMatch(/<b>Grader<\/b>\s*2 Apr 2031, 10:00/);
		await ann.press("Revoke");
		expect(loginOf(token)).toBeUndefined();
		const audit = site.sql("select action from audit where actor = 'ann'").map(({ action }) => action);
		expect(audit).toEqual(["made an API token for", "revoked an API token for"]);
	});

	test("a double click makes one token, and a lifetime that is not offered none", async () => {
		const { site } = withToken();
		const ann = await (await site.as(site.ann)).open("/api-tokens");
		await ann.press("Make token", { name: "Grader", days: 9999 });
		expect([ann.status, ann.form("Make token").fields.name]).toEqual([422, "Grader"]);
		const form = ann.form("Make token");
		await ann.submit(form);
		await ann.submit(form);
		expect(site.auth.apiTokens.of(site.ann)).toHaveLength(1);
	});

	test("an admin who is viewing the site as a user neither sees tokens nor makes any", async () => {
		const { site } = withToken();
		const ada = await (await site.as(site.ada)).open("/api-tokens");
		const form = ada.form("Make token");
		await (await ada.open(`/user?id=${site.ann.id}`)).press("View as this user");
		expect((await ada.open("/api-tokens")).errorCode).toBe("read-only");
		expect((await ada.submit(form, { name: "Grader" })).errorCode).toBe("read-only");
		expect(site.sql("select * from api_tokens")).toEqual([]);
	});
});
