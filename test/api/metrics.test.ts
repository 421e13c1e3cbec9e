import { expect, test } from "vitest";
import { labWithHistory } from "../support/history.js";

const TOKEN = "sample-token-0123456789";
const BEARER = { Authorization: `Bearer ${TOKEN}` };

const scrape = ({ app }, headers = {}, remoteAddress = "192.0.2.1") =>
	app.request("/metrics", { headers }, { incoming: { socket: { remoteAddress } } });

const token = `metrics.token = "${TOKEN}"\n`;
const networks = 'metrics.networks = ["192.0.2.0/24"]\n';
const proxy = 'server.trusted_proxies = ["192.0.2.1"]\n';

test.for([
	["with no setting", "", BEARER, 404],
	["with the token", token, BEARER, 200],
	["without the token", token, {}, 401],
	["with another token", token, { Authorization: "Bearer sample-token-9876543210" }, 401],
	["from a listed network", networks, {}, 200],
	["from elsewhere", networks, {}, 403, "198.51.100.1"],
	["from a listed network, without the token that is also set", networks + token, {}, 401],
	["from elsewhere, with the token", networks + token, BEARER, 403, "198.51.100.1"],
	["from a listed network, through the proxy", networks + proxy, { "X-Forwarded-For": "192.0.2.7" }, 200],
	["from elsewhere, through the proxy", networks + proxy, { "X-Forwarded-For": "192.0.2.7, 198.51.100.1" }, 403],
	["through a proxy that is not trusted", networks, { "X-Forwarded-For": "192.0.2.7" }, 403],
	["through a proxy that sends another header", networks + proxy, { "X-Real-IP": "198.51.100.1" }, 403],
])("a scrape %s", async ([, settings, headers, status, peer]) => {
	const response = await scrape(labWithHistory({ settings }), headers, peer);
	expect([response.status, (await response.text()).includes("carrel_seats")]).toEqual([status, status === 200]);
});

test("the metrics give the present and the totals, however often they are read", async () => {
	const site = labWithHistory({ computers: 2, settings: token });
	expect(await (await scrape(site, BEARER)).text()).not.toMatch(/^carrel_image_seats_in_use/m);
	site.sql(`update hosts set name = 'Room "A"' where id = 1`);
	site.used(site.bob, "08:00", "08:15", { ending: "unclaimed" });
	site.refused(site.bob, "09:00", "closed");
	await site.connect(site.ann, site.reserve(site.ann));
	site.tallier.finish();

	await scrape(site, BEARER);
	const response = await scrape(site, BEARER);
	expect(response.headers.get("Content-Type")).toMatch(/^text\/plain; version=0.0.4/);
	expect((await response.text()).split("\n")).toEqual(
		expect.arrayContaining([
			"carrel_seats_in_use 1",
			"carrel_computers_in_service 2",
			'carrel_image_seats_in_use{image="linux-shell"} 1',
			'carrel_host_seats{host="Room \\"A\\"",state="used"} 1',
			"carrel_no_shows_total 1",
			"carrel_held_seconds_total 900",
			'carrel_refusals_total{reason="closed"} 1',
			'carrel_refusals_total{reason="full"} 0',
			expect.stringMatching(/^process_resident_memory_bytes \d+/),
		]),
	);
});
