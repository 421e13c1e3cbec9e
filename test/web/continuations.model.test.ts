import fc from "fast-check";
import { expect, test } from "vitest";
import { write } from "../../src/db/connection.js";
import { testSite } from "../support/test-site.js";

/** The design's rules, in the plainest form: offers point at their parents, and nothing is ever deleted. */
class Model {
	now = 0;
	offers = [];
	tokens = [];

	offer(user, data, options, current) {
		const parent = options.deleteFromSelf ? undefined : current;
		const round = options.repeatProtect ? this.offers.indexOf(parent) : -1;
		const identity = JSON.stringify([user, data, options.duration, options.multicall, parent !== undefined, round]);
		let offer = this.offers.find((known) => known.identity === identity && !known.spent && known.keptUntil > this.now);
		if (!offer) {
			offer = { identity, user, data, parent, multicall: options.multicall, spent: false, keptUntil: 0 };
			this.offers.push(offer);
		}
		const expiresAt = this.now + options.duration;
		if (offer.keptUntil < expiresAt) offer.keptUntil = expiresAt + options.duration;
		return { offer, expiresAt };
	}

	verdict({ offer, expiresAt }, user) {
		if (offer.user !== user) return "offer-invalid";
		if (expiresAt <= this.now) return "offer-expired";
		return offer.spent ? "offer-spent" : { data: offer.data };
	}

	use(offer) {
		const startOf = (member) => (member.parent ? startOf(member.parent) : member);
		for (const other of this.offers) other.spent ||= !offer.multicall && startOf(other) === startOf(offer);
	}
}

const offered = fc.record({
	data: fc.integer({ min: 0, max: 1 }),
	options: fc.record({
		duration: fc.constantFrom(10, 50),
		deleteFromSelf: fc.boolean(),
		multicall: fc.boolean(),
		repeatProtect: fc.boolean(),
	}),
});
const recentToken = fc.nat(5);
const step = fc.oneof(
	{ weight: 2, arbitrary: fc.record({ do: fc.constant("enter"), user: fc.nat(1), offered }) },
	{ weight: 5, arbitrary: fc.record({ do: fc.constant("follow"), token: recentToken, offered }) },
	{ weight: 3, arbitrary: fc.record({ do: fc.constantFrom("act", "act", "fail"), token: recentToken, offered }) },
	{ weight: 2, arbitrary: fc.record({ do: fc.constant("wait"), time: fc.constantFrom(1, 9, 10, 40) }) },
	{ weight: 1, arbitrary: fc.record({ do: fc.constant("sweep") }) },
);

test("chains, expiry and single use follow the model, whatever the order of events", () => {
	const { db, services, clock, sql, ann, bob } = testSite();
	const real = services.continuations;
	const users = [ann.id, bob.id];
	const verdict = (text, user) => {
		try {
			return { data: real.open(text, user).data };
		} catch (error) {
			return error.code;
		}
	};
	const seen = new Set();

	const play = (steps) => {
		const model = new Model();
		sql("delete from continuations");
		clock.time = 0;
		const offer = (user, { data, options }, token?, current?) => {
			const text = write(db, () => real.offer(user, "next", data, options, current));
			model.tokens.unshift({ text, ...model.offer(user, data, options, token?.offer) });
		};

		for (const next of steps) {
			const token = model.tokens[next.token];
			const user = token?.offer.user;
			const current = token && model.verdict(token, user).data !== undefined && real.open(token.text, user);
			if (next.do === "enter") offer(users[next.user], next.offered);
			if (next.do === "wait") clock.time = model.now += next.time;
			if (next.do === "sweep") real.sweep();
			if (next.do === "follow" && current) offer(user, next.offered, token, current);
			if (next.do === "fail" && current) expect(() => real.use(current, () => JSON.parse("{"))).toThrow(SyntaxError);
			if (next.do === "act" && current) {
				model.use(token.offer);
				real.use(current, () => offer(user, next.offered, token, current));
			}

			const everyPair = model.tokens.flatMap((known) => users.map((asker) => [known, asker]));
			const expected = everyPair.map(([known, asker]) => model.verdict(known, asker));
			expect(everyPair.map(([known, asker]) => verdict(known.text, asker))).toEqual(expected);
			for (const outcome of expected) seen.add(outcome.data === undefined ? outcome : "live");
			if (model.offers.some(({ spent, parent }) => spent && parent?.parent)) seen.add("a spent chain of three");
		}
	};

	fc.assert(fc.property(fc.array(step, { maxLength: 40, size: "max" }), play), { numRuns: 300 });
	expect([...seen].sort()).toEqual(["a spent chain of three", "live", "offer-expired", "offer-invalid", "offer-spent"]);
});
