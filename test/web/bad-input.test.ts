import fc from "fast-check";
import { expect, test } from "vitest";
import { SHELL, testSite } from "../support/test-site.js";

const form = { "Content-Type": "application/x-www-form-urlencoded" };

test.for([
	["an oversized form", { headers: form, body: `login=${"a".repeat(70_000)}` }, 413],
	[
		"an endless stream",
		{ headers: form, duplex: "half", body: new ReadableStream({ pull: (out) => out.enqueue(new Uint8Array(1000)) }) },
		413,
	],
	["JSON", { headers: { "Content-Type": "application/json" }, body: "{}" }, 400],
	["a broken escape", { headers: form, body: "login=%E0%A4%A&password=x" }, 400],
	["bytes that are not UTF-8", { headers: form, body: new Uint8Array([0x61, 0x3d, 0xff]) }, 400],
	["a null character", { headers: form, body: "login=a%00&password=x" }, 400],
	[
		"broken multipart",
		{ headers: { "Content-Type": "multipart/form-data; boundary=x" }, body: "--x\r\nnonsense" },
		400,
	],
	["a field that the form lacks", { headers: form, body: "login=ann&password=x&admin=1" }, 400],
	["a field sent twice", { headers: form, body: "login=ann&login=bob&password=x" }, 422],
	["no form at all", {}, 422],
	["another method", { method: "DELETE" }, 405],
])("%s is refused", async ([, init, status]) => {
	expect(
		(
			await testSite()
				.visitor()
				.send("/sign-in", { method: "POST", ...init })
		).status,
	).toBe(status);
});

test("no value in any field of a student's forms gives a server error, or comes back as markup", async () => {
	const site = testSite({ settings: "example.enabled = true\nlimits.at_once = 3" });
	site.lab.reservations.reserve(site.ann, SHELL);
	site.lab.reservations.reserve(site.ann, SHELL, { start: site.clock.time + 86_400_000 });
	await site.wait(0);
	const ann = await site.as(site.ann);
	const forms = [
		...["Reserve", "Extend", "Connect", "End reservation"].map((label) => [undefined, label]),
		["Choose a time", "Reserve"],
		["Change", "Change"],
		["Preferences", "Change password"],
		["Example", "Choose"],
	];
	const awkward = ["", "-1", "1e3", "9".repeat(30), "0000-01-01", "9999-12-31", "2031-02-30", "24:00", '"><b id=x>'];
	const value = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: "binary" }), fc.constant(["1", "2"]));

	await fc.assert(
		fc.asyncProperty(fc.constantFrom(...forms), fc.nat(), value, async ([link, label], pick, text) => {
			await ann.open("/");
			if (link) await ann.follow(link);
			const sent = ann.form(label);
			const names = Object.keys(sent.fields);
			await ann.submit(sent, { [names[pick % names.length]]: text });
			expect(ann.status).toBeLessThan(500);
			expect(ann.html).not.toContain("<b id=x>");
			// Keep the forms on offer, whatever went through.
			site.sql(`delete from reservations where id > 2`);
			site.sql(`update reservations set "end" = start + 3600000`);
		}),
		{ numRuns: 400, seed: 1 },
	);
});
