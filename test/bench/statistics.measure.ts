import { monitorEventLoopDelay } from "node:perf_hooks";
import { expect, test } from "vitest";
import { OPERATOR } from "../../src/lab/manage/authority.js";
import { Tallier } from "../../src/lab/reports/tallier.js";
import { CAMPUS, fillCampus, SMALL_SITE } from "../support/campus.js";
import { testSite } from "../support/test-site.js";
import { median, report, timed } from "./figures.js";

const WARM_UP = 20;
const ROUNDS = 61;

const yearOf = (ids) => ({
	site: "/statistics?days=365",
	"one image": `/statistics?days=365&by=image&id=${ids.image}`,
	"one group": `/statistics?days=365&by=group&id=${ids.group}`,
	"by image": "/breakdown?days=365&by=image",
	"by group": "/breakdown?days=365&by=group",
	"by affiliation": "/breakdown?days=365&by=affiliation",
});

async function loadersOf(size) {
	const site = testSite();
	const { admin, ids } = fillCampus(site, size);
	new Tallier(site).finish();
	const visitor = await site.as(admin);
	return Object.entries(yearOf(ids)).map(([name, address]) => ({
		name,
		load: async () => expect((await visitor.open(address)).html).toContain("<table"),
	}));
}

test("a year's statistics on the campus take at most 3× their time on a small site", async () => {
	const [small, campus] = [await loadersOf(SMALL_SITE), await loadersOf(CAMPUS)];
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
	report(`A year's statistics, median of ${ROUNDS}`, rows);
	expect(Object.entries(rows).filter(([, { ratio }]) => ratio > 3)).toEqual([]);
}, 600_000);

test("counting an imported history leaves the event loop free", async () => {
	const site = testSite();
	fillCampus(site, CAMPUS);
	site.db.$client.pragma("wal_checkpoint(TRUNCATE)");
	site.db.$client.pragma("synchronous = FULL");
	const { reports } = site.lab.as(OPERATOR);

	const delay = monitorEventLoopDelay({ resolution: 1 });
	delay.enable();
	const milliseconds = await timed(async () => {
		await new Tallier(site).catchUp(AbortSignal.timeout(10_000));
	});
	delay.disable();

	const inMs = (nanoseconds) => +(nanoseconds / 1e6).toFixed(1);
	const figures = {
		"reservations a second": Math.round((CAMPUS.past - reports.backlog()) / (milliseconds / 1000)),
		"p99 delay ms": inMs(delay.percentile(99)),
		"longest ms": inMs(delay.max),
	};
	report("Catching up on the campus", { campus: figures });
	expect(figures["p99 delay ms"]).toBeLessThan(50);
}, 600_000);
