import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../support/folder.js";
import { realSite } from "./support/carrel.js";
import { button, inspect, link, openBrowser, signIn } from "./support/chromium.js";
import { ssh } from "./support/openssh.js";

/** Has oazapfts make a client from the document that a server gives, and loads that. */
async function generatedClient({ url }) {
	const folder = tempFolder();
	mkdirSync(join(folder, "node_modules"));
	symlinkSync(resolve("node_modules/@oazapfts"), join(folder, "node_modules/@oazapfts"));
	const [document, file] = [join(folder, "openapi.json"), join(folder, "client.ts")];
	writeFileSync(document, await (await fetch(`${url}/api/v1/openapi.json`)).text());
	execFileSync("node_modules/.bin/oazapfts", ["--optimistic", document, file]);
	return import(file);
}

test("a client that is generated from the OpenAPI document books, connects and ends a reservation", async () => {
	const site = realSite();
	const token = site.auth.apiTokens.make(site.addUser("ann"), { name: "Sample script", days: 7 });
	const api = await generatedClient(await site.serve());
	api.defaults.baseUrl = api.servers.server1;
	api.defaults.headers = { Authorization: `Bearer ${token}` };

	const [image] = (await api.listImages({ q: "shell" })).items;
	const book = () => api.createReservation({ imageId: image.id, minutes: 30 }, { idempotencyKey: "sample-key" });
	const { id } = await book();
	expect((await book()).id).toBe(id);
	await expect.poll(async () => (await api.getReservation(id)).status).toBe("ready");

	const { ssh: access } = await api.connectToReservation(id);
	expect(access.command).toBe(`ssh -p ${access.port} ${access.username}@${access.host}`);
	expect(await ssh(access, "echo $((6 * 7))")).toMatchObject({ status: 0, stdout: "42\n" });
	expect((await api.getReservation(id)).status).toBe("in-use");

	await api.endReservation(id);
	await expect(api.connectToReservation(id)).rejects.toMatchObject({ status: 410, data: { code: "reservation-over" } });
	expect((await ssh(access, "true")).status).toBe(255);
	await expect.poll(site.existingSeats).toEqual([]);
});

test("a token is made and revoked in the browser, and its pages and the reference pass axe", async () => {
	const site = realSite();
	site.addUser("ann");
	const { url } = await site.serve();
	const page = await openBrowser();
	await signIn(page, `${url}/api-tokens`, "ann");
	await page.getByLabel("Name").fill("Nightly grader");
	await button(page, "Make token").click();
	const token = await page.locator("#token").textContent();
	const status = async () =>
		(await fetch(`${url}/api/v1/me`, { headers: { authorization: `Bearer ${token}` } })).status;
	expect(await status()).toBe(200);
	await inspect(page, "api-new-token");

	await link(page, "I have copied it").click();
	await button(page, "Revoke Nightly grader").waitFor();
	await inspect(page, "api-tokens");
	await button(page, "Revoke Nightly grader").click();
	await page.getByText("The token is revoked.").waitFor();
	expect(await status()).toBe(401);

	await link(page, "API reference").click();
	await page.getByText("Book an image").click();
	await inspect(page, "api-reference");
	expect(page.faults).toEqual([]);
});
