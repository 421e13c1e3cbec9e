import { expect, test } from "vitest";
import { write } from "../../src/db/connection.js";
import { MINUTE, WEEK } from "../../src/time/clock.js";
import { MOST_PER_USER } from "../../src/web/continuations.js";
import { testSite, thrownBy } from "../support/test-site.js";

function setUp() {
	const site = testSite();
	const { continuations } = site.services;
	return {
		...site,
		continuations,
		offer: (data, options?, current?) =>
			write(site.db, () => continuations.offer(site.ann.id, "next", data, options, current)),
		open: (token) => continuations.open(token, site.ann.id),
	};
}

test("a token gives back its mode and data, and shows neither", () => {
	const { offer, open } = setUp();
	const token = offer({ secret: "in plain sight" });
	expect(open(token)).toMatchObject({ mode: "next", data: { secret: "in plain sight" } });
	expect(Buffer.from(token, "base64url").toString("latin1")).not.toMatch(new RegExp(`next|plain|${open(token).id}`));
});

test("a token with any one character changed, added or removed is invalid", () => {
	const { offer, open } = setUp();
	const token = offer(1);
	for (let at = 0; at < token.length; at++) {
		for (const put of ["", token[at] === "A" ? "B" : "A", `${token[at]}.`]) {
			expect(thrownBy(() => open(token.slice(0, at) + put + token.slice(at + 1))).code).toBe("offer-invalid");
		}
	}
});

test("a token lasts a week unless told otherwise, and is still called expired after the sweep", () => {
	const { offer, open, clock, continuations, sql } = setUp();
	const token = offer(1);
	clock.time += WEEK - 1;
	expect(open(token).data).toBe(1);
	clock.time += 1;
	expect(thrownBy(() => open(token)).code).toBe("offer-expired");
	clock.time += WEEK;
	continuations.sweep();
	expect(sql("select * from continuations")).toEqual([]);
	expect(thrownBy(() => open(token)).code).toBe("offer-expired");
});

test("offering the same again writes nothing, and the new token has its full duration", () => {
	const { offer, open, clock, writes } = setUp();
	const first = offer(1, { duration: 10 * MINUTE });
	const before = writes();
	clock.time += 9 * MINUTE;
	const second = offer(1, { duration: 10 * MINUTE });
	expect(writes()).toBe(before);
	expect(open(second).id).toBe(open(first).id);
	clock.time += 9 * MINUTE;
	expect(open(second).data).toBe(1);
});

test("of two requests that opened a one-use token, only the first gets to act", () => {
	const { offer, open, continuations } = setUp();
	const token = offer(1, { multicall: false });
	const [first, second] = [open(token), open(token)];
	expect(continuations.use(first, () => "acted")).toBe("acted");
	expect(thrownBy(() => continuations.use(second, () => "acted")).code).toBe("offer-spent");
});

test("a user's oldest offers make way at the cap, but not Sign out, and nobody else's", async () => {
	const { offer, open, continuations, bob, sql, ann } = setUp();
	const bobs = continuations.offer(bob.id, "next", 0);
	await continuations.saved(bob.id);
	const signOut = offer(undefined);
	const tokens = Array.from({ length: MOST_PER_USER }, (_, index) => offer(index));
	expect(sql("select * from continuations where user_id = ?", ann.id)).toHaveLength(MOST_PER_USER);
	expect(thrownBy(() => open(tokens[0])).code).toBe("offer-spent");
	expect([open(tokens[1]).data, open(signOut).mode]).toEqual([1, "next"]);
	expect(continuations.open(bobs, bob.id).data).toBe(0);
});

test("two pages that make the same new offer at once get the same one, in one commit", async () => {
	const { services, ann, sql } = testSite();
	const { continuations } = services;
	const tokens = [1, 1, 2].map((data) => continuations.offer(ann.id, "next", data));
	expect(sql("select * from continuations")).toEqual([]);
	await continuations.saved(ann.id);
	const [first, second, other] = tokens.map((token) => continuations.open(token, ann.id).id);
	expect([first === second, first === other, continuations.saved(ann.id)]).toEqual([true, false, undefined]);
});
