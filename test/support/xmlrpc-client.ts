import { readCall } from "../../src/api/xmlrpc/read-call.js";
import { writeValue } from "../../src/api/xmlrpc/write-reply.js";
import { PASSWORD } from "./test-site.js";

export const callOf = (method, values) =>
	`<?xml version="1.0"?><methodCall><methodName>${method}</methodName><params>${values.map((value) => `<param>${writeValue(value)}</param>`).join("")}</params></methodCall>`;

function plain(value) {
	if (value instanceof Map) return Object.fromEntries([...value].map(([name, member]) => [name, plain(member)]));
	return Array.isArray(value) ? value.map(plain) : value;
}

/** Calls a test site's XML-RPC API as one user, from `peer`. A fault comes back as its struct. */
export function xmlRpc({ app }, login, { secret = PASSWORD, peer = "127.0.0.1", headers = {} } = {}) {
	return async (method, ...values) => {
		const request = {
			method: "POST",
			body: callOf(`XMLRPC${method}`, values),
			headers: { "X-User": login, "X-Pass": secret, "X-APIVERSION": "2", ...headers },
		};
		const response = await app.request("/index.php?mode=xmlrpccall", request, {
			incoming: { socket: { remoteAddress: peer } },
		});
		const [value] = /<value>.*<\/value>/s.exec(await response.text());
		const asCall = `<methodCall><methodName>reply</methodName><params><param>${value}</param></params></methodCall>`;
		return plain(readCall(Buffer.from(asCall)).parameters[0]);
	};
}
