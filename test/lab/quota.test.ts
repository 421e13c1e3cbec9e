import { expect, test } from "vitest";
import { smallLab } from "../support/small-lab.js";
import { thrownBy } from "../support/test-site.js";

function withQuota(hours) {
	const site = smallLab({ computers: 2 });
	site.join(site.ann, { weekly_hours: hours });
	return { ...site, left: () => site.lab.environments.allowance(site.ann).minutesLeft };
}

test("what is booked counts in full, and what has ended as far as it ran", async () => {
	const site = withQuota(3);
	const first = site.reserve(site.ann, "now", 120);
	const later = site.reserve(site.ann, "15:00", 60);
	expect(thrownBy(() => site.reserve(site.ann, "18:00", 15))).toMatchObject({ code: "over-quota" });
	await site.connect(site.ann, first);
	expect(thrownBy(() => site.lab.reservations.extend(site.ann, first.id, 15)).code).toBe("over-quota");
	await site.wait(30);
	site.lab.reservations.end(site.ann, first.id);
	expect(site.left()).toBe(90);
	site.lab.reservations.end(site.ann, later.id);
	expect((await site.as(site.ann)).text).toContain("You have 2 hours 30 minutes left this week, of 3 hours.");
	expect(site.lab.environments.allowance(site.bob)).toBeUndefined();
});

test("each week has its own hours, and a reservation across two is shared between them", () => {
	const site = withQuota(2);
	site.reserve(site.ann, "2031-03-09T22:30", 180);
	expect(site.left()).toBe(30);
	expect(thrownBy(() => site.reserve(site.ann, "2031-03-12T10:00", 45)).code).toBe("over-quota");
	expect(site.reserve(site.ann, "2031-03-12T10:00", 30).id).toBe(2);
});

test("the largest quota of a user's groups counts", () => {
	const site = withQuota(1);
	site.join(site.ann, { weekly_hours: 4 });
	expect(site.left()).toBe(240);
});
