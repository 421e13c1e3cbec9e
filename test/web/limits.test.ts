import { expect, test } from "vitest";
import { PASSWORD, testSite } from "../support/test-site.js";
import { xmlRpc } from "../support/xmlrpc-client.js";

test("a user who asks too often is refused on every way in, until the next minute, and nobody else is", async () => {
	const site = testSite({ settings: "server.requests_per_minute = 60" });
	const [ann, bob] = [await site.as(site.ann), await site.as(site.bob)];
	const headers = { authorization: `Bearer ${site.auth.apiTokens.make(site.ann, { name: "Sample", days: 1 })}` };
	await site.wait(1);
	for (let request = 0; request < 60; request++) expect((await ann.send("/files")).status).toBe(200);
	expect([(await ann.open("/")).errorCode, ann.response.headers.get("retry-after")]).toEqual(["too-fast", "60"]);
	expect((await site.app.request("/api/v1/me", { headers })).status).toBe(429);
	expect((await xmlRpc(site, "ann")("getIP")).faultString).toContain("60 requests a minute");
	expect((await bob.open("/")).status).toBe(200);
	await site.wait(1);
	expect((await ann.open("/")).status).toBe(200);
});

test.for(["password1", "Qwertyuiop", "Carrel2031!"])("%s cannot be chosen as a password", async (password) => {
	const site = testSite();
	const ann = await (await site.as(site.ann)).follow("Preferences");
	await ann.press("Change password", { current: PASSWORD, password, again: password });
	expect([ann.status, ann.text]).toEqual([422, expect.stringContaining("among the first that anyone would guess")]);
});

test("a site that is reached over HTTPS tells browsers to insist on that, in every kind of answer", async () => {
	const header = async ({ app }, path) => (await app.request(path)).headers.get("strict-transport-security");
	const secure = testSite({ settings: 'server.public_url = "https://lab.test"' });
	for (const path of ["/", "/selectauth", "/healthz", "/metrics", "/api/v1/me", "/index.php?mode=xmlrpccall"]) {
		expect(await header(secure, path), path).toBe("max-age=31536000");
	}
	expect(await header(testSite(), "/")).toBeNull();
});
