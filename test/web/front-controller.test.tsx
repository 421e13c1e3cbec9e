import { gunzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { siteMap } from "../../src/sections/index.js";
import { WEEK } from "../../src/time/clock.js";
import { adminLevel, holding, signedIn } from "../../src/web/access.js";
import { action, view } from "../../src/web/handlers.js";
import { defineModes } from "../../src/web/modes.js";
import { section } from "../../src/web/registry.js";
import { testSite } from "../support/test-site.js";

const htmx = { "HX-Request": "true" };

const modes = defineModes({
	fullOnly: { kind: "page", access: adminLevel("full"), entry: true, nav: "Full" },
	developersOnly: { kind: "page", access: adminLevel("developer"), entry: true, nav: "Developers" },
	imageAdminsOnly: { kind: "page", access: holding("imageAdmin"), entry: true, nav: "Image admins" },
	crash: { kind: "action", access: signedIn, data: z.object({ clue: z.string() }) },
});

function siteWithTrialSection() {
	const page = (mode) => view(mode, { show: () => ({ title: "Trial", body: <h1>Trial</h1> }) });
	const load = vi.fn(async () => ({
		fullOnly: page(modes.fullOnly),
		developersOnly: page(modes.developersOnly),
		imageAdminsOnly: page(modes.imageAdminsOnly),
		crash: action(modes.crash, {
			run({ lab, user }) {
				lab.reservations.reserve(user, 1);
				throw new Error("planted fault");
			},
		}),
	}));
	const site = testSite({ map: { ...siteMap, sections: [...siteMap.sections, section(modes, load)] } });
	const crashToken = (user, data = { clue: "planted clue" }) => site.offer(user, "crash", data, { multicall: false });
	return { ...site, load, crashToken };
}

describe("finding the mode", () => {
	test.for(["/preferences", "/?mode=preferences", "/index.php?mode=preferences&utm_source=mail"])(
		"%s is the same page",
		async (address) => {
			const site = testSite();
			expect((await (await site.as(site.ann)).open(address)).page.querySelector("h1").text).toBe("Preferences");
		},
	);

	test.for(["/nowhere", "/constructor", "/?mode=__proto__", "/%E0%A4%A", "/static/old/carrel.css", "/example"])(
		"%s is not found",
		async (address) => {
			const site = testSite();
			expect(await (await site.as(site.ann)).open(address)).toMatchObject({ status: 404, errorCode: "not-found" });
		},
	);

	test("the token names the mode, whatever the address says", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		await ann.submit({ ...ann.form("Reserve"), action: "/sign-out" });
		expect(ann.text).toContain("Reserved: Today, 10:00 to 11:00.");
	});

	test("an expired page says so, and has a way back", async () => {
		const site = testSite({ settings: "sign_in.lifetime_hours = 1000" });
		const ann = await (await site.as(site.ann)).follow("Preferences");
		site.clock.time += WEEK;
		expect(await ann.press("Change password")).toMatchObject({ status: 410, errorCode: "offer-expired" });
		expect((await ann.follow("Go back")).url).toBe("/preferences");
	});

	test("data of a shape that its mode no longer takes counts as expired", async () => {
		const site = siteWithTrialSection();
		const ann = await site.as(site.ann);
		await ann.post("/crash", { continuation: site.crashToken(site.ann, { old: true }) });
		expect(ann.errorCode).toBe("offer-expired");
	});
});

describe("access", () => {
	test("the navigation shows each user what they may use, from their very next request", async () => {
		const site = siteWithTrialSection();
		const trialLinks = async (user) =>
			(await site.as(user)).page
				.querySelectorAll("nav a")
				.map((link) => link.text)
				.filter((label) => ["Full", "Developers", "Image admins"].includes(label));
		expect(await trialLinks(site.ann)).toEqual([]);
		expect(await trialLinks(site.ada)).toEqual(["Full", "Image admins"]);
		expect(await trialLinks(site.addUser("dev", "developer"))).toEqual(["Full", "Developers", "Image admins"]);
		site.sql(`insert into grants (node_id, user_id, rights) values (1, ?, '["imageAdmin"]')`, site.ann.id);
		expect(await trialLinks(site.ann)).toEqual(["Image admins"]);
	});

	test("a section's code is loaded once, when someone who may use it first does", async () => {
		const site = siteWithTrialSection();
		expect((await (await site.as(site.ann)).open("/full-only")).status).toBe(403);
		const ada = await site.as(site.ada);
		expect(site.load).not.toHaveBeenCalled();
		await ada.open("/full-only");
		await ada.open("/image-admins-only");
		expect(site.load).toHaveBeenCalledOnce();
	});
});

describe("an action that throws", () => {
	test("changes nothing, spends nothing, and shows a user only a code and an id that is in the log", async () => {
		const site = siteWithTrialSection();
		const continuation = site.crashToken(site.ada);
		const ada = await (await site.as(site.ada)).post("/crash", { continuation });

		expect(ada).toMatchObject({ status: 500, errorCode: "internal" });
		expect(ada.html).not.toMatch(/planted|select /);
		const request = ada.page.querySelector("#request-id").text;
		expect(site.logs.find((line) => line.request === request).err.message).toBe("planted fault");
		expect(JSON.stringify(site.logs)).not.toContain(continuation);
		expect(site.sql("select * from reservations")).toEqual([]);
		expect(site.db.$client.inTransaction).toBe(false);
		expect(site.services.continuations.open(continuation, site.ada.id).mode).toBe("crash");
	});

	test("shows a developer the stack, the mode, the data and the timed queries", async () => {
		const site = siteWithTrialSection();
		const developer = site.addUser("dev", "developer");
		const { page } = await (await site.as(developer)).post("/crash", { continuation: site.crashToken(developer) });
		const debug = page.querySelector(".debug").text;
		expect(debug).toMatch(/mode crash.*planted clue.*Error: planted fault\s+at /s);
		expect(debug).toMatch(/\d\.\d{3} ms(<\/b>)? insert into "reservations"/);
	});

	test("still gets an error page when the database is gone", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		site.sql("drop table continuations");
		expect(await ann.open("/")).toMatchObject({ status: 500, errorCode: "internal" });
	});
});

describe("with htmx", () => {
	test("a fragment mode answers with its fragment, and with the whole page for Back", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		expect((await ann.open("/", { headers: { ...htmx, "HX-Target": "div#lab" } })).html).toMatch(/^<div id="lab"/);
		expect(ann.response.headers.get("Cache-Control")).toBe("no-store");
		await ann.open("/", { headers: { ...htmx, "HX-History-Restore-Request": "true" } });
		expect(ann.html).toMatch(/^<!doctype html>/);
	});

	test.for([
		["a mode with no fragment", "/selectauth", {}],
		["a page of another section", "/preferences", { "HX-Target": "div#groups" }],
		["a fragment for another element", "/", { "HX-Target": "div#other" }],
	])("%s is loaded as a whole page", async ([, address, headers]) => {
		const site = testSite();
		const ann = await (await site.as(site.ann)).open(address, { headers: { ...htmx, ...headers } });
		expect([ann.response.headers.get("HX-Redirect"), ann.html]).toEqual([address, ""]);
	});

	test("an expired sign-in sends the whole window to sign in", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		const form = ann.form("Reserve");
		site.clock.time += WEEK;
		await ann.submit(form, {}, htmx);
		expect([ann.response.headers.get("HX-Redirect"), ann.html]).toEqual(["/selectauth", ""]);
	});

	test("an error becomes a notice, and leaves the page as it is", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		await ann.submit(ann.form("Reserve"), { image: 99 }, htmx);
		expect(ann.errorCode).toBe("not-offered");
		expect(ann.response.headers.get("HX-Retarget")).toBe("#notices");
		expect(ann.html).not.toMatch(/<html|<nav|<h1/);
	});
});

describe("what a page loads", () => {
	test("is only the scripts that its mode names, none of them inline", async () => {
		const site = testSite();
		const ann = await site.as(site.ann);
		const scripts = () => ann.page.querySelectorAll("script").map((script) => script.getAttribute("src"));
		expect(scripts()).toEqual([expect.stringMatching(/^\/static\/[\w-]{12}\/htmx\.js$/)]);
		expect(ann.response.headers.get("Content-Security-Policy")).not.toContain("unsafe");
		await ann.follow("Choose a time");
		expect(scripts()).toEqual([]);
	});

	test("can be cached for good, and comes gzipped to those who ask", async () => {
		const visitor = await testSite().visitor().open("/");
		const href = visitor.page.querySelector("link[rel=stylesheet]").getAttribute("href");
		const plain = await visitor.send(href, { headers: { "Accept-Encoding": "gzip;q=0" } });
		const packed = await visitor.send(href, { headers: { "Accept-Encoding": "br, gzip" } });
		expect(packed.headers.get("Cache-Control")).toContain("immutable");
		expect(gunzipSync(await packed.arrayBuffer()).toString()).toBe(await plain.text());
	});
});

test("reloading a page writes nothing, and pages before sign-in never do", async () => {
	const site = testSite();
	const ann = await (await site.as(site.ann)).press("Reserve");
	await site.wait(0);
	await ann.open("/");
	const before = site.writes();
	site.clock.time += 5 * 60_000;
	await ann.open("/");
	await (await site.visitor().open("/preferences")).press("Sign in", { login: "ann", password: "wrong" });
	expect(site.writes()).toBe(before);
});
