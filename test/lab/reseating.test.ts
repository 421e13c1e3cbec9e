import fc from "fast-check";
import { expect, test } from "vitest";
import { rehearse } from "../../src/lab/blocks/rehearsal.js";
import { MOST_MOVES, searchSeating } from "../../src/lab/booking/seating-search.js";
import { HOUR } from "../../src/time/clock.js";
import { smallLab } from "../support/small-lab.js";
import { NOW } from "../support/test-site.js";

const COMPUTERS = [1, 2, 3, 4];

/** Tries every computer for every claim. */
function bruteForce([claim, ...rest], gap, seated = []) {
	if (!claim) return true;
	const clashes = (computer) =>
		seated.some(
			(other) => other.computer === computer && other.start < claim.end + gap && claim.start < other.end + gap,
		);
	return claim.options.some(
		(computer) => !clashes(computer) && bruteForce(rest, gap, [...seated, { ...claim, computer }]),
	);
}

const wish = fc.record({
	from: fc.nat(7),
	hours: fc.integer({ min: 1, max: 4 }),
	need: fc.nat(3),
	extends: fc.boolean(),
});

test.for([0, 15])("the lab refuses just what no seating could fit (gap of %i minutes)", (gap) => {
	const lab = smallLab({
		computers: COMPUTERS.length,
		gap,
		settings: "limits.at_once = 99\nlimits.total_minutes = 9999",
	});
	// No two images have the same choice of computers.
	lab.sql("update computers set cores = 1 + (id in (2, 4)), memory_mb = iif(id > 2, 8192, 1024)");
	const images = [
		[1, 1],
		[2, 1],
		[1, 4096],
		[2, 4096],
	].map(([minCores, minMemoryMb], index) => {
		const { id } = lab.lab
			.as(lab.ada)
			.images.add({ name: `i${index}`, prettyname: `I${index}`, kind: "sandbox", minCores, minMemoryMb });
		lab.sql(
			"insert into resource_group_members select group_id, ? from resource_group_members join resource_groups on id = group_id where type = 'image' and resource_id = 1",
			id,
		);
		return { id, options: [[1, 2, 3, 4], [2, 4], [3, 4], [4]][index] };
	});
	const rows = () => lab.sql("select * from reservations order by id");
	const claimOf = ({ start, end, image_id, computer_id }) => ({
		...{ start, end },
		options: start <= NOW ? [computer_id] : images.find(({ id }) => id === image_id).options,
	});
	const seen = { refused: 0, moved: 0, chains: 0 };

	function play({ from, hours, need, extends: isExtension }) {
		const before = rows();
		const running = isExtension && before.find(({ start }) => start <= NOW);
		const start = NOW + from * HOUR;
		const wanted = running
			? { ...claimOf(running), end: running.end + HOUR }
			: { start, end: start + hours * HOUR, options: images[need].options };
		const fits = bruteForce([wanted, ...before.filter((row) => row !== running).map(claimOf)], gap * 60_000);
		let outcome = "booked";
		try {
			if (running) lab.lab.reservations.extend(lab.ann, running.id, 60);
			else lab.lab.reservations.reserve(lab.ann, images[need].id, { start, minutes: hours * 60 });
		} catch (error) {
			outcome = error.code;
		}
		expect(outcome).toBe(fits ? "booked" : "full");
		const after = rows();
		const moved = before.filter((row, index) => row.computer_id !== after[index].computer_id);
		expect(moved.filter((row) => row.start <= NOW || !fits)).toEqual([]);
		for (const row of after) expect(claimOf({ ...row, start: Infinity }).options).toContain(row.computer_id);
		seen.refused += Number(!fits);
		seen.moved += Number(moved.length > 0);
		seen.chains += Number(moved.length > 1);
	}

	const wishes = fc.array(wish, { minLength: 8, maxLength: 12 });
	fc.assert(
		fc.property(wishes, (all) => rehearse(lab.db, () => all.forEach(play))),
		{ numRuns: 100, seed: 7 + gap },
	);
	expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});

test("a chain of moves is followed up to the limit, and no further", () => {
	const search = (length) => {
		// Claim n is on computer n, and could go to the next. Only the last computer is empty.
		const claims = Array.from({ length }, (_, on) => ({ start: 0, end: 1, options: [on, on + 1] }));
		const floor = {
			claimsOn: (n) => claims.slice(n, n + 1),
			optionsFor: (claim) => claim.options,
			isMovable: () => true,
			gapOf: () => 0,
		};
		return searchSeating(floor, [{ start: 0, end: 1, options: [0] }])?.size;
	};
	expect([search(MOST_MOVES), search(MOST_MOVES + 1)]).toEqual([MOST_MOVES + 1, undefined]);
});

test("a search that has no answer gives up", () => {
	const computers = Array.from({ length: 40 }, (_, index) => index);
	const claims = computers.map(() => ({ start: 0, end: 1 }));
	let looks = 0;
	const claimsOn = (n) => {
		looks++;
		return [claims[n]];
	};
	const floor = { claimsOn, optionsFor: () => computers, isMovable: () => true, gapOf: () => 0 };
	expect(searchSeating(floor, [{ start: 0, end: 1 }])).toBeUndefined();
	expect(looks).toBeLessThan(101_000);
});
