import { write } from "../db/connection.js";
import { type Image, imageRevisions, refusals, reservations, type User } from "../db/schema/index.js";
import { ableComputers } from "../lab/booking/eligibility.js";
import { Tallier } from "../lab/reports/tallier.js";
import { rulebookOf } from "../lab/rulebook.js";
import type { Site } from "../site.js";
import type { Instant } from "../time/clock.js";
import { Chance } from "./chance.js";
import { sampleVisits } from "./habits.js";

const DAYS = 140;
const REQUESTS = 9000;
const OTHER_REFUSALS = ["too-many", "too-many", "too-many", "too-long", "too-long", "over-quota"];

/** Who asks for an image, and how often beside the others. */
export interface Following {
	image: Image;
	users: User[];
	weight: number;
}

/** Plays a term of made-up requests against the site's real computers, and counts it for the statistics. */
export function addHistory(site: Site, followings: Following[]): void {
	const { db, clock, settings } = site;
	const chance = new Chance(1);
	const rules = rulebookOf(db);
	const revisions = new Map(
		db
			.select()
			.from(imageRevisions)
			.all()
			.map(({ imageId, id }) => [imageId, id]),
	);
	const weights = followings.map(({ weight }) => weight);
	const busyUntil = new Map<number, Instant>();
	const visits = sampleVisits(chance, { count: REQUESTS, days: DAYS, now: clock.now(), zone: settings.site.time_zone });

	write(db, () => {
		for (const visit of visits) {
			const { image, users } = followings[chance.weighted(weights)] as Following;
			const asked = { userId: chance.pick(users).id, imageId: image.id };
			const computer = ableComputers(rules, image).find(({ id }) => (busyUntil.get(id) ?? 0) <= visit.start);
			if (!computer || chance.below(60) === 0) {
				const reason = computer ? chance.pick(OTHER_REFUSALS) : "full";
				db.insert(refusals)
					.values({ ...asked, at: visit.start, reason })
					.run();
				continue;
			}
			busyUntil.set(computer.id, visit.endedAt);
			const seat = { computerId: computer.id, revisionId: revisions.get(image.id) as number };
			db.insert(reservations)
				.values({ ...asked, ...seat, ...visit, createdAt: visit.start })
				.run();
		}
	});
	new Tallier(site).finish();
}
