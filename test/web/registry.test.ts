import { describe, expect, test } from "vitest";
import { siteMap } from "../../src/sections/index.js";
import { anyone, signedIn } from "../../src/web/access.js";
import { defineModes } from "../../src/web/modes.js";
import { Registry } from "../../src/web/registry.js";
import { testSite } from "../support/test-site.js";

const everyMode = siteMap.sections.flatMap((section) => Object.values(section.modes));

/**
 * The real registry, with every section switched on. Handlers are replaced by ones that note that they ran, and
 * `access.allowed` decides every access check. A mode added later is walked with no change here.
 */
function watchedSite() {
	const ran = [];
	const access = { allowed: true };
	const watched = (mode) => ({
		...mode,
		data: undefined,
		access: { ...mode.access, allows: () => access.allowed },
	});
	const sections = siteMap.sections.map(({ modes }) => {
		const entries = Object.entries(modes);
		const handler = ({ key, kind, name }) => {
			const note = () => ran.push(name) && { location: "/healthz" };
			const input = { safeParse: () => ({ success: true }) };
			return { key, kind, input, show: note, run: note, accept: note };
		};
		return {
			modes: Object.fromEntries(entries.map(([key, mode]) => [key, watched(mode)])),
			load: async () => Object.fromEntries(entries.map(([key, mode]) => [key, handler(mode)])),
		};
	});
	return { ...testSite({ map: { ...siteMap, sections } }), ran, access };
}

/** Asks for a mode in every way that there is. */
async function tryEveryWay(visitor, mode, token?) {
	const fields = new URLSearchParams(token === undefined ? {} : { continuation: token });
	for (const address of [`/${mode.name}?`, `/?mode=${mode.name}&`, `/index.php?mode=${mode.name}&`]) {
		for (const headers of [{}, { "HX-Request": "true" }, { Upgrade: "websocket" }]) {
			await visitor.send(address + fields, { headers });
			await visitor.send(address, { method: "POST", body: fields, headers });
		}
	}
}

function signedInAs(site, user) {
	const visitor = site.visitor();
	visitor.cookies.set("VCLAUTH", site.auth.signIns.start(user, { address: "", userAgent: "" }).token);
	return visitor;
}

describe.for(everyMode)("$name", (mode) => {
	const tokenFor = (site, user) => site.offer(user, mode.name);

	test("runs with a token, and only for someone who passes its access check", async () => {
		const site = watchedSite();
		const token = tokenFor(site, site.ann);

		site.access.allowed = false;
		await tryEveryWay(signedInAs(site, site.ann), mode, token);
		await tryEveryWay(signedInAs(site, site.ann), mode);
		expect(site.ran).toEqual([]);

		site.access.allowed = true;
		await tryEveryWay(site.visitor(), mode, token);
		if (mode.access.needsUser) await tryEveryWay(site.visitor(), mode);
		expect(site.ran).toEqual([]);

		await tryEveryWay(signedInAs(site, site.ann), mode, token);
		expect(new Set(site.ran)).toEqual(new Set([mode.name]));
	});

	test(mode.entry ? "runs by its address alone" : "never runs without a token of the user's own", async () => {
		const site = watchedSite();
		const ada = signedInAs(site, site.ada);
		for (const token of ["", "forged", `${tokenFor(site, site.ada)}A`, tokenFor(site, site.bob)]) {
			await tryEveryWay(ada, mode, token);
		}
		expect(site.ran).toEqual([]);

		await tryEveryWay(ada, mode);
		expect(site.ran.length > 0).toBe(mode.entry === true);
	});

	if (mode.kind === "action") {
		test("never runs on GET, or for another site", async () => {
			const site = watchedSite();
			const ann = signedInAs(site, site.ann);
			const continuation = tokenFor(site, site.ann);
			expect((await ann.send(`${mode.path}?continuation=${continuation}`)).status).toBe(405);
			for (const headers of [{ Origin: "http://other.test" }, { Origin: "null" }, { "Sec-Fetch-Site": "same-site" }]) {
				expect((await ann.post(mode.path, { continuation }, headers)).errorCode).toBe("cross-site");
			}
			expect(site.ran).toEqual([]);
		});
	}
});

test("each real mode has a handler of its own kind", async () => {
	const { registry } = testSite({ settings: "example.enabled = true" });
	expect(registry.modes).toEqual(everyMode);
	for (const mode of everyMode) {
		expect(await registry.handlerOf(mode)).toMatchObject({ key: mode.key, kind: mode.kind });
	}
});

test("only the ways to sign in, the API's reference and the calendar feed are open to anyone", () => {
	const signingIn = Object.values(siteMap.sections[0].modes);
	const open = everyMode.filter((mode) => mode.access === anyone && !signingIn.includes(mode));
	expect(open.map(({ name }) => name)).toEqual(["calendar", "api"]);
});

test("a registry refuses a name used twice, and a user's action that needs no token", () => {
	const { settings } = testSite();
	const withModes = (modes) => () =>
		new Registry({ ...siteMap, sections: [...siteMap.sections, { modes: defineModes(modes), load() {} }] }, settings);
	expect(withModes({ signOut: { kind: "action", access: signedIn } })).toThrow("Two modes are named sign-out");
	expect(withModes({ wipe: { kind: "action", access: signedIn, entry: true } })).toThrow("needs a continuation");
});
