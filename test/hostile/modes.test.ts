import { parse } from "node-html-parser";
import { expect, test } from "vitest";
import { PASSWORD } from "../support/test-site.js";
import { guess } from "./guesses.js";
import { HOSTILE, MARKUP, scene } from "./scene.js";

const quoted = `"${MARKUP.replace('"', '""')}"`;
/** What gets a form accepted, so that the pages behind it are reached. */
const PLAUSIBLE = {
	...{ name: MARKUP, note: MARKUP, message: MARKUP, password: PASSWORD, image: "Optics", group: "Physics 101" },
	...{ seats: "1", date: "2031-03-12", times: "09:00-11:00", first: "2031-03-12", last: "2031-03-20" },
	text: `login,first name,hostname,notes\nsample,${quoted},pc-99,${quoted}`,
};

/** What a form sends, for each of its buttons. */
function requestsOf(form) {
	const fields = {};
	for (const control of form.querySelectorAll("input[name], select[name], textarea[name]")) {
		const { name, type, value, checked } = control.attributes;
		const option = control.querySelector("option[selected]") ?? control.querySelector("option");
		const given = option?.getAttribute("value") ?? value ?? (type === "password" ? PASSWORD : control.text);
		if (!(name in fields) || checked !== undefined) fields[name] = given;
	}
	const { method = "get", action = "" } = form.attributes;
	return form.querySelectorAll("button").map(({ attributes: { name, value, formaction } }) => ({
		...{ method: method.toUpperCase(), address: formaction ?? action, button: name },
		fields: { ...fields, ...(name && { [name]: value }) },
	}));
}

function linkOf(href) {
	const { pathname, searchParams } = new URL(href, "http://lab.test");
	return { method: "GET", address: pathname, fields: Object.fromEntries(searchParams) };
}

/** Walks all that a kind of user is offered, from each entry mode, and spoils each field on the way. */
function crawler({ site, kinds, secrets, check, undoing }, kind) {
	const user = kinds[kind];
	const token = user && site.auth.signIns.start(user, { address: "", userAgent: MARKUP }).token;
	if (token) secrets.add(token);
	const seen = new Set();
	/** By mode: a continuation's data, with the fields that were sent along. */
	const offers = new Map();

	function note(fields) {
		if (!fields.continuation || !user) return;
		secrets.add(fields.continuation);
		const { mode, data } = site.services.continuations.open(fields.continuation, user.id);
		offers.set(mode, { data, fields });
	}

	async function send({ method, address, fields }) {
		const query = new URLSearchParams(fields);
		const init = { method, headers: { cookie: `VCLAUTH=${token ?? ""}` }, ...(method === "POST" && { body: query }) };
		const response = await site.app.request(`http://lab.test${address}${method === "GET" ? `?${query}` : ""}`, init);
		const text = await response.text();
		check(kind, `${kind} ${address}`, response, text);
		const next = response.headers.get("location");
		if (!next?.startsWith("/")) return text;
		note(linkOf(next).fields);
		return send(linkOf(next));
	}

	async function spoil(request) {
		const mode = site.registry.at(new URL(request.address, "http://lab.test"));
		const { input } = await site.registry.handlerOf(mode);
		const names = new Set([...Object.keys(request.fields), ...Object.keys((input?.in ?? input)?.shape ?? {})]);
		names.delete("continuation");
		// Fields that differ only by a number are read by the same code.
		for (const name of new Map([...names].map((one) => [one.replace(/\d+/g, ""), one])).values()) {
			for (const value of [...HOSTILE, "2"]) {
				const spoilt = { ...request, fields: { ...request.fields, [name]: value } };
				await (request.method === "GET" ? send(spoilt) : undoing(kind, request.address, () => send(spoilt)));
			}
		}
	}

	async function follow(request) {
		const page = parse(await send(request));
		const links = page.querySelectorAll("a[href^='/']").map((link) => linkOf(link.getAttribute("href")));
		for (const next of [...links, ...page.querySelectorAll("form").flatMap(requestsOf)]) await explore(next);
	}

	async function explore(request) {
		const { method, address, fields, button } = request;
		const mode = site.registry.at(new URL(address, "http://lab.test"));
		const step = `${address} ${button} ${Object.keys(fields).length} ${fields.id?.slice(-1) % 3}`;
		if (!mode || seen.has(step)) return;
		seen.add(step);
		note(fields);
		if (!seen.has(address)) await spoil(request);
		seen.add(address);
		if (method === "GET") return follow(request);
		const filled = (fill) =>
			Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value || fill(name)]));
		for (const sent of [fields, filled(() => MARKUP), filled((name) => PLAUSIBLE[name] ?? "")])
			await undoing(kind, address, () => follow({ ...request, fields: sent }));
	}

	const requestFor = (mode, fields = {}) => ({
		method: mode.kind === "action" ? "POST" : "GET",
		address: mode.path,
		fields,
	});
	return {
		offers,
		async crawl() {
			for (const mode of site.registry.modes.filter(({ entry }) => entry)) await explore(requestFor(mode));
		},
		/** Uses a mode as if it had been offered with this data. An offer is not a right. */
		async force(mode, { data, fields }) {
			const continuation = site.offer(user ?? kinds.student, mode.name, data);
			const request = requestFor(mode, { ...fields, continuation });
			await undoing(kind, `forced ${mode.name}`, () => send(request));
			if (!seen.has(mode.path) && kind === "admin") await spoil(request);
			seen.add(mode.path);
		},
	};
}

test("no mode gives any kind of user a 500, a leak or markup that runs", async () => {
	const setting = await scene();
	const { modes } = setting.site.registry;
	const crawlers = Object.keys(setting.kinds).map((kind) => crawler(setting, kind));
	for (const { crawl } of crawlers) await crawl();

	const untried = [];
	for (const mode of modes) {
		// Only the server writes a continuation's data, so a guess has to have the shape that the mode names.
		const guesses = mode.data ? [guess(mode.data, 1, MARKUP), guess(mode.data, 2, "campus")] : [undefined];
		const guessed = guesses.filter((data) => !mode.data || (data !== undefined && mode.data.safeParse(data).success));
		const offers = [
			...crawlers.flatMap(({ offers }) => offers.get(mode.name) ?? []),
			...guessed.map((data) => ({ data, fields: { reservation: "1", id: "1" } })),
		];
		if (offers.length === 0) untried.push(mode.name);
		for (const offer of offers) for (const { force } of crawlers) await force(mode, offer);
	}
	setting.expectNoFault();
	expect(untried).toEqual([]);
}, 600_000);
