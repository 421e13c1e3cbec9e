import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { methods } from "../../../src/api/xmlrpc/methods/index.js";
import { department } from "../../support/department.js";
import { smallLab } from "../../support/small-lab.js";
import { at, SHELL } from "../../support/test-site.js";
import { xmlRpc } from "../../support/xmlrpc-client.js";

const DENIED = { faultCode: 3, faultString: "Access denied" };
const seconds = (time) => at(time) / 1000;

describe("a caller", () => {
	const tokenOf = (site, user) => site.auth.apiTokens.make(user, { name: "Sample", days: 1 });

	test("has their password hashed once, and not for each call", async () => {
		const site = smallLab();
		const checks = vi.spyOn(site.auth.local, "authenticate");
		const ann = xmlRpc(site, "Ann@local");
		for (const _ of [1, 2, 3]) expect((await ann("test", "<b>hi</b>")).string).toBe("hi");
		expect(checks).toHaveBeenCalledTimes(1);
		site.sql("update local_passwords set hash = replace(hash, 't=1', 't=2')");
		expect(await ann("test", "")).toEqual(DENIED);
	});

	test("who guesses is throttled together with the sign-in page, even while the right password is remembered", async () => {
		const site = smallLab();
		await xmlRpc(site, "ann")("getIP");
		for (let guess = 0; guess < 8; guess++)
			expect(await xmlRpc(site, "ann", { secret: `guess ${guess}` })("getIP")).toEqual(DENIED);
		expect(await xmlRpc(site, "ann")("getIP")).toEqual(DENIED);
		await expect(site.auth.local.authenticate("ann", "any", { address: "127.0.0.1" })).rejects.toMatchObject({
			code: "throttled",
		});
	});

	test("who has a second factor gets in only with a token, which is good for nobody else", async () => {
		const site = smallLab();
		site.sql("insert into second_factors (user_id, secret, last_step) values (?, '', 0)", site.ada.id);
		const secret = tokenOf(site, site.ada);
		expect(await xmlRpc(site, "ada")("getIP")).toEqual(DENIED);
		expect(await xmlRpc(site, "ada", { secret })("getIP")).toEqual({ status: "success", ip: "127.0.0.1" });
		expect(await xmlRpc(site, "ann", { secret })("getIP")).toEqual(DENIED);
	});

	test("needs HTTPS unless they are on this machine, and the version header", async () => {
		const site = smallLab();
		const fault = async (options) => (await xmlRpc(site, "ann", options)("getIP")).faultCode;
		expect(await fault({ peer: "192.0.2.7" })).toBe(4);
		expect(await fault({ peer: "192.0.2.7", headers: { "X-Forwarded-Proto": "https" } })).toBe(4);
		expect(await fault({ headers: { "X-Forwarded-For": "192.0.2.7" } })).toBe(4);
		expect(await fault({ headers: { "X-APIVERSION": "1" } })).toBe(8);
		expect((await xmlRpc(site, "ann")("test", "x".repeat(2 ** 20))).faultString).toContain("up to 1024 KB");
	});
});

test("a script books, connects, extends and ends, in quarter hours", async () => {
	const site = smallLab();
	const ann = xmlRpc(site, "ann");
	await site.wait(7);
	const { requestid } = await ann("addRequest", SHELL, "now", 60);
	expect(await ann("getRequestStatus", requestid)).toEqual({ status: "loading", time: 1 });
	expect((await xmlRpc(site, "bob")("addRequest", SHELL, "now", 60)).status).toBe("notavailable");
	await site.wait(0);
	const { user, password } = await ann("getRequestConnectData", requestid, "192.0.2.7");
	expect(site.lab.seats.forPassword(user, password).userId).toBe(site.ann.id);
	expect(await ann("extendRequest", requestid, 61)).toMatchObject({ errorcode: 39, allowed: "60" });
	site.reserve(site.bob, "11:20");
	expect(await ann("extendRequest", requestid, 30)).toMatchObject({ errorcode: 43, availablelength: 15 });
	expect((await ann("getRequestIds")).requests).toMatchObject([
		{ start: seconds("10:00"), end: seconds("11:00"), state: "reserved" },
	]);
	expect((await xmlRpc(site, "bob")("endRequest", requestid)).errorcode).toBe(1);
	expect(await ann("endRequest", requestid)).toEqual({ status: "success" });
});

test("a group's privileges are listed by name, where VCL gives the number 1", async () => {
	const site = department();
	const [ada, node] = [xmlRpc(site, "ada"), site.node.id];
	site.sql("update grants set cascade = 1");
	const { id } = site.admin().nodes.add(node, "Section");
	expect((await ada("getUserGroupPrivs", "Physics 101", "Local", id)).privileges).toContain("imageCheckOut");
	expect((await ada("removeUserGroupPriv", "Physics 101", "Local", id, "imageCheckOut")).errorcode).toBe(80);
});

test("the two methods of VCL's daemon refuse, and an unknown one is a fault", async () => {
	const ada = xmlRpc(smallLab(), "ada");
	const replies = [
		await ada("finishBaseImageCapture", 1, 1),
		await ada("checkCryptSecrets", 1),
		await ada("autoCapture", 1),
		await ada("nothing"),
	];
	expect(replies.map((reply) => reply.errorcode ?? reply.faultCode)).toEqual([89, 99, 52, -32601]);
});

test.for(["ann", "ada"])("no arguments make any method break down for %s", async (login) => {
	const site = department();
	const call = xmlRpc(site, login);
	const likely = [
		0,
		1,
		2,
		-1,
		2 ** 31,
		"now",
		"indefinite",
		"Local",
		"Physics 101",
		"Physics 101@Local",
		"ann@Local",
		"image",
		"Optics",
		"cascade:available",
		"imageCheckOut",
	];
	const argument = fc.constantFrom(
		...likely,
		...likely,
		seconds("12:00"),
		"2031-03-04 10:00:00",
		"",
		"' or 1=1 --",
		"9".repeat(30),
		[],
		["ann", "x@y@z", 1],
		new Map([["a", 1]]),
		true,
	);
	for (const [seed, name] of [...methods.keys()].entries()) {
		for (const values of fc.sample(fc.array(argument, { minLength: 11, maxLength: 11 }), { numRuns: 20, seed })) {
			const reply = await call(name.replace("XMLRPC", ""), ...values);
			expect([undefined, -32602], `${name} ${JSON.stringify(values)}`).toContain(reply.faultCode);
		}
	}
});
