import Ajv from "ajv/dist/2020.js";
import { expect } from "vitest";
import { openApiDocument } from "../../src/api/json/openapi.js";
import { USUAL_ERRORS } from "../../src/api/json/problem.js";
import { routesAt } from "../../src/api/json/table.js";

const document = JSON.parse(JSON.stringify(openApiDocument("http://lab.test/api/v1")));
const isTime = (text) => !Number.isNaN(Date.parse(text));
const ajv = new Ajv({ strict: false, formats: { "date-time": isTime, date: isTime } }).addSchema(document, "api");

/** Fails unless the OpenAPI document describes this reply. */
function expectDocumented({ route, status, type, body }) {
	const { responses } = document.paths[route.path][route.method.toLowerCase()];
	const { content, description } = responses[status] ?? (status >= 400 && responses.default);
	if (status === 204) return expect([content, body]).toEqual([undefined, undefined]);
	const matches = ajv.getSchema(`api${content[type].schema.$ref}`);
	expect(matches(body) || matches.errors).toBe(true);
	if (status >= 400 && !USUAL_ERRORS.includes(body.code)) expect(description).toContain(body.code);
}

/**
 * Calls the JSON API with a new token of a user's, as in `call("POST /reservations", { imageId: 1 })`. A body that is
 * text or bytes is sent as it is. Each reply is checked against the OpenAPI document.
 */
export function apiClient(site, user) {
	const token = site.auth.apiTokens.make(user, { name: "Sample script", days: 90 });
	const call = async (line, sent?, headers = {}) => {
		const [method, address] = line.split(" ");
		const response = await site.app.request(`http://lab.test/api/v1${address}`, {
			method,
			headers: { authorization: `Bearer ${token}`, "content-type": "application/json", ...headers },
			body: typeof sent === "string" || sent instanceof Uint8Array ? sent : JSON.stringify(sent),
		});
		const text = await response.text();
		const reply = { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
		const route = routesAt(address.split("?")[0]).find((one) => one.method === method)?.route;
		if (route) expectDocumented({ ...reply, route, type: response.headers.get("content-type") });
		return reply;
	};
	return Object.assign(call, {
		token,
		/** The body of a reply that must succeed. */
		async ok(...request) {
			const { status, body } = await call(...request);
			expect(status, JSON.stringify(body)).toBeLessThan(300);
			return body;
		},
		/** The status and code of a reply, with the fields at fault. */
		async refusal(...request) {
			const { status, body } = await call(...request);
			return [status, body?.code, ...(body?.errors ?? []).map(({ field }) => field)].join(" ");
		},
	});
}
