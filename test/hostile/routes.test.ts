import { expect, test } from "vitest";
import { routes } from "../../src/api/json/table.js";
import { HOSTILE, MARKUP, scene } from "./scene.js";

const LIKELY = [MARKUP, "sample", "sample@example.edu", 1, 60, true, "2031-03-04T10:00:00Z", [1], [MARKUP]];
const ODD = [
	...HOSTILE,
	"\0",
	"\ud800",
	2,
	-1,
	1e30,
	0.5,
	null,
	[[]],
	{ a: 1 },
	"275760-09-13T00:00:00Z",
	"9999-12-31T23:59:59Z",
];

/** A value for each field that needs one, so that a request gets past validation. */
function sampleOf(schema) {
	const needed = Object.entries(schema?.shape ?? {}).filter(([, field]) => !field.safeParse(undefined).success);
	return Object.fromEntries(
		needed.map(([name, field]) => [name, LIKELY.find((value) => field.safeParse(value).success)]),
	);
}

const spoilt = (schema) =>
	Object.keys(schema?.shape ?? {}).flatMap((name) => ODD.map((value) => ({ ...sampleOf(schema), [name]: value })));

test("no route of the JSON API gives any kind of user a 500 or a leak", async () => {
	const { site, kinds, secrets, check, undoing, expectNoFault } = await scene();
	const succeeded = new Set();
	for (const [kind, user] of Object.entries(kinds)) {
		const token = user ? site.auth.apiTokens.make(user, { name: MARKUP, days: 90 }) : "not-a-token";
		secrets.add(token);
		for (const route of routes) {
			const usual = { id: 1, query: sampleOf(route.query), body: sampleOf(route.body) };
			const requests = [
				...[1, 2, 3, 4, 0, 10 ** 14].map((id) => ({ ...usual, id })),
				...spoilt(route.query).map((query) => ({ ...usual, query })),
				...spoilt(route.body).map((body) => ({ ...usual, body })),
			];
			for (const { id, query, body } of requests) {
				const what = `${kind} ${route.name}`;
				await undoing(kind, what, async () => {
					const address = `/api/v1${route.path.replace(/\{\w+\}/g, id)}?${new URLSearchParams(query)}`;
					const response = await site.app.request(`http://lab.test${address}`, {
						method: route.method,
						headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
						...(route.body && { body: JSON.stringify(body) }),
					});
					check(kind, what, response, await response.text());
					if (response.ok) succeeded.add(route.name);
				});
			}
		}
	}
	expectNoFault();
	expect(succeeded.size / routes.length, "routes that were reached in earnest").toBeGreaterThan(0.7);
}, 600_000);
