import { expect, test } from "vitest";
import { traceQueries } from "../../src/db/query-trace.js";
import { CAMPUS, fillCampus, SMALL_SITE } from "../support/campus.js";
import { everyPage } from "../support/every-page.js";
import { testSite } from "../support/test-site.js";
import { median, report, timed } from "./figures.js";

const WARM_UP = 20;
const ROUNDS = 61;

/** For each page, a function that loads it. */
async function pagesOf(size) {
	const site = testSite();
	const pages = everyPage(fillCampus(site, size));
	// As a server leaves it. Pages with a year's figures are measured in statistics.measure.ts.
	site.sql("update reservations set tallied = 1 where ended_at is not null");
	const visitors = new Map();
	for (const { user } of pages) visitors.set(user, visitors.get(user) ?? (await site.as(user)));
	return pages.map(({ role, user, address }) => ({
		name: `${role} ${address.replace(/(id|node)=\d+/, "$1=…")}`,
		async load() {
			expect((await visitors.get(user).open(address)).status).toBe(200);
		},
	}));
}

async function queriesOf(page) {
	const queries = [];
	await traceQueries(queries, page.load);
	return queries.length;
}

test("no page on the campus takes more than 3× its time on a small site, or runs a query for each row", async () => {
	const [small, campus] = [await pagesOf(SMALL_SITE), await pagesOf(CAMPUS)];
	const rows = {};
	for (const [index, { name }] of campus.entries()) {
		const [onSmall, onCampus] = [[], []];
		for (let round = 0; round < WARM_UP + ROUNDS; round++) {
			onSmall.push(await timed(small[index].load));
			onCampus.push(await timed(campus[index].load));
		}
		const [a, b] = [onSmall, onCampus].map((samples) => median(samples.slice(WARM_UP)));
		rows[name] = { "small ms": +a.toFixed(2), "campus ms": +b.toFixed(2), ratio: +(b / a).toFixed(2) };
	}
	// Counted last, because tracing slows down all that follows it.
	for (const page of campus) rows[page.name].queries = await queriesOf(page);

	report(`Pages, median of ${ROUNDS}`, rows);
	expect(Object.entries(rows).filter(([, { ratio, queries }]) => ratio > 3 || queries >= 25)).toEqual([]);
}, 600_000);

test("the first page after a change of rights pays for reading the rules again", async () => {
	const rows = {};
	for (const [name, size] of Object.entries({ "small site": SMALL_SITE, campus: CAMPUS })) {
		const site = testSite();
		const { admin, ids } = fillCampus(site, size);
		const visitor = await (await site.as(admin)).open(`/privileges?node=${ids.node}`);
		const form = visitor.form("", ".grid");
		const samples = [];
		for (let round = 0; round < WARM_UP + ROUNDS; round++) {
			const change = `group ${ids.group},groupAdmin,${round % 2 ? "off" : "on"}`;
			samples.push(await timed(() => visitor.submit(form, { change })));
			expect(visitor.html).toContain("Saved.");
		}
		rows[name] = { ms: +median(samples.slice(WARM_UP)).toFixed(1) };
	}
	report(`A tick and the page after it, median of ${ROUNDS}`, rows);
});
