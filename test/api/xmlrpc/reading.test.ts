import fc from "fast-check";
import { expect, test } from "vitest";
import { readCall } from "../../../src/api/xmlrpc/read-call.js";
import { Fault } from "../../../src/api/xmlrpc/values.js";
import { callOf } from "../../support/xmlrpc-client.js";

const read = (xml) => readCall(Buffer.from(xml));
const withValue = (xml) =>
	`<methodCall><methodName>m</methodName><params><param><value>${xml}</value></param></params></methodCall>`;

function faultOf(xml) {
	try {
		read(xml);
	} catch (error) {
		expect(error).toBeInstanceOf(Fault);
		return error.message;
	}
}

test("what is written is read back", () => {
	const text = fc.string({ unit: "grapheme" });
	const { value } = fc.letrec((tie) => ({
		value: fc.oneof(
			{ maxDepth: 3 },
			text,
			fc.integer(),
			fc.boolean(),
			fc.array(tie("value")),
			fc.array(fc.tuple(text, tie("value"))).map((entries) => new Map(entries)),
		),
	}));
	fc.assert(
		fc.property(fc.array(value), (values) => void expect(read(callOf("m", values)).parameters).toEqual(values)),
		{ seed: 3 },
	);
});

test.for([
	["bare text", "bare text"],
	["<i4> -7 </i4>", -7],
	["<double>1.5</double>", 1.5],
	["<string><![CDATA[<a>]]>&amp;&#233;</string>", "<a>&é"],
	["<base64>Wm/Dqw==</base64>", "Zoë"],
	["<nil/>", null],
])("%s is read", ([xml, value]) => {
	expect(read(withValue(xml)).parameters).toEqual([value]);
});

test("PHP's Latin-1 is read", () => {
	const bytes = Buffer.from(`<?xml version="1.0" encoding="iso-8859-1"?>${withValue("Zoë")}`, "latin1");
	expect(readCall(bytes).parameters).toEqual(["Zoë"]);
});

test("a DTD, an entity and deep nesting are refused", () => {
	expect(faultOf(`<!DOCTYPE a [<!ENTITY b "c">]>${withValue("&b;")}`)).toContain("DTD");
	expect(faultOf(withValue("&b;"))).toContain("not well-formed");
	expect(faultOf(withValue("<array><data><value>".repeat(50_000)))).toContain("nested more than");
});

test("any damage gives a call or a fault", () => {
	const call = callOf("XMLRPCtest", ["text", 7, [true, "a"], new Map([["key", 1]])]);
	const fragments = [
		"<",
		">",
		"</",
		"&",
		"<value>",
		"</value>",
		"<struct>",
		"<int>",
		"<![CDATA[",
		"<!--",
		"<?",
		"\0",
		' encoding="x"',
	];
	const edit = fc.tuple(
		fc.nat(call.length),
		fc.nat(30),
		fc.oneof(fc.constantFrom(...fragments), fc.string({ unit: "binary" })),
	);
	const damaged = fc
		.array(edit, { minLength: 1, maxLength: 3 })
		.map((edits) => edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), call));
	const outcomes = new Set(
		fc.sample(fc.oneof(damaged, fc.uint8Array()), { numRuns: 5000, seed: 3 }).map((xml) => typeof faultOf(xml)),
	);
	expect(outcomes).toEqual(new Set(["string", "undefined"]));
});
