import SwaggerParser from "@apidevtools/swagger-parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { routes } from "../../../src/api/json/table.js";
import { apiClient } from "../../support/api-client.js";
import { department } from "../../support/department.js";
import { smallLab } from "../../support/small-lab.js";
import { testSite } from "../../support/test-site.js";

const lineOf = ({ method, path }, id = 1) => `${method} ${path.replace(/\{\w+\}/g, id)}`;
const exampleOf = ({ body }) => body?.meta().examples[0];

function asAnn(settings = "") {
	const site = smallLab({ settings });
	return { site, ann: apiClient(site, site.ann) };
}

test("no route takes the sign-in cookie, a password or a revoked token", async () => {
	const site = testSite();
	const ada = apiClient(site, site.ada);
	const cookie = `VCLAUTH=${(await site.as(site.ada)).cookies.get("VCLAUTH")}`;
	expect((await ada("GET /me", undefined, { authorization: `bearer ${ada.token}` })).body.login).toBe("ada");
	site.auth.apiTokens.revoke(site.ada, 1);
	for (const route of routes) {
		for (const authorization of ["", `Basic ${btoa("ada:sample password")}`, `Bearer ${ada.token}`]) {
			const { status, body, headers } = await ada(lineOf(route), exampleOf(route), { authorization, cookie });
			expect([status, body.code, headers.get("www-authenticate")]).toEqual([401, "not-authenticated", "Bearer"]);
		}
	}
});

test("an unknown address is 404, and a wrong method is told the right ones", async () => {
	const { ann } = asAnn();
	for (const path of ["/nothing", "/images/one", "/images/1/", `/images/${"9".repeat(16)}`]) {
		expect(await ann.refusal(`GET ${path}`)).toBe("404 not-found");
	}
	const { status, headers } = await ann("PUT /reservations/1");
	expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD, PATCH, DELETE"]);
	expect(await ann.refusal("POST /openapi.json")).toBe("405 wrong-method");
	expect(await ann("HEAD /images")).toMatchObject({ status: 200, body: undefined });
});

test.each([
	["cut-off JSON", '{"imageId":', "400 malformed-request"],
	["bytes that are not UTF-8", Buffer.from('{"server":{"name":"\xe9"}}', "latin1"), "400 malformed-request"],
	["a null character", { imageId: 1, server: { name: "a\0" } }, "400 malformed-request"],
	["half a surrogate pair", { imageId: 1, server: { name: "\ud800" } }, "400 malformed-request"],
	["endless nesting", "[".repeat(30_000) + "]".repeat(30_000), "400 malformed-request"],
	["too much", { imageId: "x".repeat(70_000) }, "413 too-large"],
	["a list", [], "422 invalid-input "],
	["nothing", undefined, "422 invalid-input imageId"],
	["several wrong fields", { imageId: "1", minutes: 0, minuets: 5 }, "422 invalid-input imageId minutes minuets"],
	["a wrong field within another", { imageId: 1, server: { name: "a\nb" } }, "422 invalid-input server.name"],
	["a time with no offset", { imageId: 1, start: "2031-03-03T12:00:00" }, "422 invalid-input start"],
	["a date that does not exist", { imageId: 1, start: "2031-02-30T12:00:00Z" }, "422 invalid-input start"],
])("a body of %s is refused, and books nothing", async (_, body, refusal) => {
	const { site, ann } = asAnn();
	expect(await ann.refusal("POST /reservations", body)).toBe(refusal);
	expect(site.sql("select * from reservations")).toEqual([]);
});

test("only JSON in UTF-8 is taken", async () => {
	const { ann } = asAnn();
	const book = (type) => ann("POST /reservations", { imageId: 1 }, { "content-type": type });
	for (const type of ["application/x-www-form-urlencoded", "application/json; charset=latin1"]) {
		expect((await book(type)).status).toBe(415);
	}
	expect((await book("Application/JSON; charset=UTF-8")).status).toBe(201);
});

test("a query's mistakes are named, and a search for digits stays text", async () => {
	const { ann } = asAnn();
	expect(await ann.refusal("GET /images?page=0&perPage=x&managed=1&sort=name")).toBe(
		"422 invalid-input page perPage managed sort",
	);
	expect(await ann.refusal("GET /images?page=1&page=2")).toBe("422 invalid-input page");
	expect(await ann.ok("GET /images?q=101")).toEqual({ items: [], nextPage: null });
});

test("a failure on the server shows only an id, which is in the log", async () => {
	const { site, ann } = asAnn();
	site.sql("drop table idempotency_keys");
	const { body } = await ann("POST /reservations", { imageId: 1 }, { "idempotency-key": "one" });
	expect([body.status, JSON.stringify(body).includes("idempotency_keys")]).toEqual([500, false]);
	expect(site.logs.find(({ request }) => request === body.requestId).err.message).toContain("idempotency_keys");
});

test("no GET changes anything, and no value in any field is a failure on the server", async () => {
	const site = department();
	const ada = apiClient(site, site.ada);
	await site.connect(site.ada, site.reserve(site.ada));
	await ada.ok("POST /blocks", exampleOf(routes.find(({ name }) => name === "createBlock")));
	const before = site.dump();
	for (const route of routes.filter(({ method }) => method === "GET")) await ada.ok(lineOf(route));
	expect(site.dump()).toEqual(before);

	const odd = [null, "", -1, 0, 999, 2 ** 53 - 1, true, [], {}, "0000-01-01T00:00:00Z", "9999-12-31T23:59:59-23:00"];
	const values = [...odd, ...fc.sample(fc.jsonValue(), { numRuns: 5, seed: 1 })];
	for (const route of routes) {
		const send = async (line, body) => {
			site.sql("begin");
			const reply = await ada(line, body);
			site.sql("rollback");
			expect.soft(reply.status, `${line} ${JSON.stringify(body)}`).toBeLessThan(500);
		};
		await send(lineOf(route, 999), exampleOf(route));
		for (const value of values) {
			for (const field of Object.keys(route.body?.shape ?? {})) {
				await send(lineOf(route), { ...exampleOf(route), [field]: value });
			}
			for (const field of Object.keys(route.query?.shape ?? {})) {
				await send(`${lineOf(route)}?${new URLSearchParams({ [field]: value })}`);
			}
		}
	}
});

describe("the OpenAPI document", () => {
	test("is valid, needs no token, and has examples that their schemas take", async () => {
		const document = await (await testSite().app.request("/api/v1/openapi.json")).json();
		const { paths } = await SwaggerParser.validate(document, { resolve: { external: false } });
		const names = Object.values(paths).flatMap((path) => Object.values(path).map(({ operationId }) => operationId));
		expect(new Set(names).size).toBe(routes.length);
		for (const route of routes.filter(({ body }) => body))
			expect(route.body.safeParse(exampleOf(route)).error).toBeUndefined();
	});

	test("has a page that shows every route, and whose links all lead somewhere", async () => {
		const { page } = await testSite().visitor().open("/api/v1");
		expect(page.querySelectorAll("details").map(({ id }) => id)).toEqual(routes.map(({ name }) => name));
		expect(page.querySelector("#createReservation").text).toContain("server.adminGroupId");
		const ids = page.querySelectorAll("[id]").map(({ id }) => `#${id}`);
		expect(ids).toEqual([...new Set(ids)]);
		for (const link of page.querySelectorAll('a[href^="#"]')) expect(ids).toContain(link.getAttribute("href"));
	});

	test("and errors name the site's public address, under a sub-path", async () => {
		const { site, ann } = asAnn('server.public_url = "https://lab.example.edu/vcl"');
		const get = async (path, headers = {}) => (await site.app.request(`/vcl/api/v1${path}`, { headers })).json();
		expect((await get("/openapi.json")).servers).toEqual([{ url: "https://lab.example.edu/vcl/api/v1" }]);
		expect((await get("/me")).type).toBe("https://lab.example.edu/vcl/api#not-authenticated");
		expect((await get("/me", { authorization: `Bearer ${ann.token}` })).login).toBe("ann");
		expect((await site.app.request("/vcl/api/v1")).headers.get("location")).toBe("/vcl/api");
	});
});
