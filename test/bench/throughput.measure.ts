import { expect, test } from "vitest";
import { CAMPUS, scaled } from "../support/campus.js";
import { median, report } from "./figures.js";
import { busyCampus } from "./support/crowd.js";
import { floorServer, load } from "./support/load.js";

const ROUNDS = 3;
const BOOKINGS = 500;
const TARGETS = { page: 1 / 8, poll: 1 / 3, booking: 1 / 5 };

const toFloor = (requests, bytes) => requests.map((request) => ({ ...request, path: `/${bytes}` }));

/** One round of each kind of work on a site. The students who book are those who then poll. */
async function roundOn(campus, floor) {
	const { server, cookies, visitAll } = campus;
	const bookers = cookies.slice(0, BOOKINGS);
	const clicks = (await visitAll(bookers)).map((visit, index) => visit.reserve(index));
	const figures = {};
	const measure = async (work, requests, bytes, status, seconds?) => {
		figures[work] = await load(server, requests, { seconds });
		expect(
			figures[work].statuses[status] / Object.values(figures[work].statuses).reduce((a, b) => a + b),
			work,
		).toBeGreaterThan(0.9);
		if (floor) figures[`${work} floor`] = await load(floor, toFloor(requests, bytes), { seconds });
	};
	await measure("booking", clicks, 0, 303);
	await campus.settled();

	const visits = await visitAll();
	const [pages, bytes] = [visits.map(({ page }) => page), median(visits.map((visit) => visit.bytes))];
	await measure("page", pages, bytes, 200, 2);
	if (floor) {
		const gzipped = pages.map((page) => ({ ...page, headers: { ...page.headers, "accept-encoding": "gzip" } }));
		await measure("page, gzipped", gzipped, bytes, 200, 2);
	} else {
		const image = campus.cast.ids.image;
		await measure(
			"timetable",
			pages.map((page) => ({ ...page, path: `/timetable?image=${image}` })).slice(0, 100),
			0,
			200,
			2,
		);
	}

	// A page is drawn afresh each minute, so the polls have to fit within one.
	const untilNextMinute = 60_000 - (Date.now() % 60_000);
	if (untilNextMinute < 8000) await new Promise((resolve) => setTimeout(resolve, untilNextMinute));
	const polls = (await visitAll(bookers)).map(({ poll }) => poll);
	const version = () => campus.site.db.$client.pragma("data_version", { simple: true });
	const before = version();
	await measure("poll", polls, 0, 204, 2);
	expect(version(), "writes while polling").toBe(before);
	await campus.clear();
	return figures;
}

const middle = (rounds, figure) => median(rounds.slice(1).map(figure));

test("pages, polls and bookings on the campus, beside the floor", async () => {
	const [campus, floor] = [await busyCampus(CAMPUS), await floorServer()];
	const rounds = [];
	for (let round = 0; round <= ROUNDS; round++) rounds.push(await roundOn(campus, floor));
	const rows = {};
	for (const work of ["page", "page, gzipped", "poll", "booking"]) {
		rows[work] = {
			"a second": Math.round(middle(rounds, (round) => round[work].rate)),
			floor: Math.round(middle(rounds, (round) => round[`${work} floor`].rate)),
			"1 in": +middle(rounds, (round) => round[`${work} floor`].rate / round[work].rate).toFixed(1),
			"server µs": Math.round(middle(rounds, (round) => round[work].microseconds)),
			"floor µs": Math.round(middle(rounds, (round) => round[`${work} floor`].microseconds)),
		};
	}
	report(`Requests, median of ${ROUNDS}`, rows);
	for (const [work, share] of Object.entries(TARGETS))
		expect.soft(rows[work]["1 in"], work).toBeLessThanOrEqual(1 / share);
}, 1_800_000);

test("on a site 10× the campus, students' pages and bookings take at most twice as long", async () => {
	const sites = [await busyCampus(CAMPUS), await busyCampus(scaled(10))];
	const rounds = [];
	for (let round = 0; round <= 3; round++) rounds.push([await roundOn(sites[0]), await roundOn(sites[1])]);
	const rows = {};
	for (const work of ["page", "timetable", "poll", "booking"]) {
		const [small, large] = [0, 1].map((index) => middle(rounds, (round) => 1000 / round[index][work].rate));
		rows[work] = { "campus ms": +small.toFixed(2), "10× ms": +large.toFixed(2), ratio: +(large / small).toFixed(2) };
	}
	report("A site 10× the campus, median of 3", rows);
	expect(Object.entries(rows).filter(([, { ratio }]) => ratio > 2)).toEqual([]);
}, 1_800_000);
