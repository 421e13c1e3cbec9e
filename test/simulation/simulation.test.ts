import { afterEach, expect, test, vi } from "vitest";
import { CarrelError } from "../../src/errors/carrel-error.js";
import { Calendar } from "../../src/lab/booking/calendar.js";
import { Eligibility } from "../../src/lab/booking/eligibility.js";
import { SeatLedger } from "../../src/lab/seating/seat-ledger.js";
import { PlaceWork } from "../../src/machines/reconciler/place-work.js";
import { SeatWork } from "../../src/machines/reconciler/seat-work.js";
import { WEEK } from "../../src/time/clock.js";
import { NOW } from "../support/test-site.js";
import { MOVES } from "./moves.js";
import { checkAlways, checkWhenCalm } from "./promises.js";
import { World } from "./world.js";

/** As `7`, or `1-100`. */
const [first, last = first] = (process.env.SEEDS ?? "1-2").split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Plays two weeks, in spells of trouble that each end in a calm. Gives the moves that have ever succeeded. */
async function simulate(world) {
	const { chance, host } = world;
	const [names, made] = [Object.keys(MOVES), new Set()];
	let name = "";
	try {
		while (world.clock.now() < NOW + 2 * WEEK) {
			host.trouble = chance.pick([0, 5, 15, 40]);
			for (let step = 0; step < 60; step++) {
				name = names[chance.weighted(names.map((one) => MOVES[one][0]))];
				try {
					await MOVES[name][1](world);
					made.add(name);
				} catch (error) {
					if (!(error instanceof CarrelError)) throw error;
				}
				await world.pass(chance.pick([0, 0, 0.2, 1, 5, 15, 40]));
				checkAlways(world);
			}
			name = "calm";
			host.trouble = 0;
			for (const minutes of [0, 61, 2, 2, 11, 2]) await world.pass(minutes);
			checkAlways(world);
			checkWhenCalm(world);
		}
	} catch (error) {
		error.message = `SEEDS=${world.seed} fails at step ${host.step} (${name}): ${error.message}`;
		throw error;
	}
	return made;
}

afterEach(() => vi.restoreAllMocks());

test.for(seeds)("two weeks of random use on a wayward host break no promise (seed %i)", async (seed) => {
	const world = new World(seed);
	expect((await simulate(world)).size).toBeGreaterThan(Object.keys(MOVES).length - 4);
	expect(world.entered.size).toBeGreaterThan(30);
	expect([...world.host.mischief]).toEqual(expect.arrayContaining(["inspect lies", "inspect slow", "inspect fails"]));
});

const planted = {
	"no double booking"(world) {
		for (const when of ["insert", "update"]) world.sql(`drop trigger reservations_${when}_overlap`);
		vi.spyOn(Calendar.prototype, "isFree").mockReturnValue(true);
	},
	"memory agrees with the database": (world) => world.sql("drop trigger reservations_update_holds"),
	"no access without a right": () => vi.spyOn(Eligibility.prototype, "mayReserve").mockReturnValue(true),
	"no seat is given again unwiped"() {
		vi.spyOn(SeatWork.prototype, "stop").mockImplementation(function ({ name }) {
			return this.options.ledger.stopped(name);
		});
	},
	"nothing is stuck": () => vi.spyOn(SeatLedger.prototype, "admitted").mockRejectedValue(new Error("A planted fault.")),
	"no orphan": () => vi.spyOn(PlaceWork.prototype, "tend").mockResolvedValue(60_000),
};

test.for(Object.keys(planted))("a planted breach of “%s” is caught, with its seed", async (promise) => {
	const world = new World(1);
	planted[promise](world);
	await expect(simulate(world)).rejects.toThrow(new RegExp(`^SEEDS=1 fails at step .*${promise}`));
});
