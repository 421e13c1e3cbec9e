import { and, count, desc, eq, gt, isNull, lte, sql } from "drizzle-orm";
import { inOrder } from "../../collections.js";
import {
	type FailureKind,
	type Image,
	imageRevisions,
	reservations,
	seatFailures,
	waitlist,
} from "../../db/schema/index.js";
import { DAY, type Instant } from "../../time/clock.js";
import { ableComputers, inService } from "../booking/eligibility.js";
import type { Authority } from "../manage/authority.js";
import { type HostStatus, hostStatuses } from "../manage/hosts.js";
import type { Machine, Rulebook } from "../rulebook.js";

const LATEST_FAILURES = 8;

/** Seats of reservations that have begun: those that are ready, and those that are not yet. And people with none. */
export interface Demand {
	inUse: number;
	queued: number;
	waitlisted: number;
}

/** The lab as it is now. */
export interface Present extends Demand {
	computers: { inService: number; outOfService: number };
	/** Those that anyone has or waits for, the most wanted first. `able` is how many computers can run it. */
	images: (Demand & { image: Image; able: number })[];
	hosts: HostStatus[];
	/** In the last 24 hours. */
	failures: { count: number; latest: Failure[] };
}

export interface Failure {
	at: Instant;
	kind: FailureKind;
	image: string;
	computer: Machine;
	/** Only for those who may edit the computer, as it can name addresses and paths. */
	detail: string | undefined;
}

/** How many computers can take reservations, and how many cannot. */
export function computerCounts(rules: Rulebook): Present["computers"] {
	return rules.answer("computers in and out of service", () => {
		const all = [...rules.computers.values()].filter(({ deletedAt }) => deletedAt === null);
		const working = all.filter(inService).length;
		return { inService: working, outOfService: all.length - working };
	});
}

/** Looks at the lab. */
export function presentOf(by: Authority): Present {
	const images = demandByImage(by);
	const total = (of: keyof Demand): number => images.reduce((sum, image) => sum + image[of], 0);
	return {
		inUse: total("inUse"),
		queued: total("queued"),
		waitlisted: total("waitlisted"),
		computers: computerCounts(by.rules),
		images,
		hosts: hostStatuses(by),
		failures: recentFailures(by),
	};
}

function demandByImage({ db, rules, core }: Authority): Present["images"] {
	const now = core.clock.now();
	const seated = db
		.select({
			id: reservations.imageId,
			inUse: count(reservations.readyAt),
			queued: sql<number>`sum(ready_at is null)`,
		})
		.from(reservations)
		.where(and(isNull(reservations.endedAt), lte(reservations.start, now), gt(reservations.end, now)))
		.groupBy(reservations.imageId)
		.all();
	const waiting = db
		.select({ id: waitlist.imageId, waitlisted: count() })
		.from(waitlist)
		.where(gt(waitlist.until, now))
		.groupBy(waitlist.imageId)
		.all();

	const demand = new Map<number, Demand>();
	for (const { id, ...some } of [...seated, ...waiting]) {
		demand.set(id, { inUse: 0, queued: 0, waitlisted: 0, ...demand.get(id), ...some });
	}
	const wanted = ({ inUse, queued, waitlisted }: Demand): number => inUse + queued + waitlisted;
	return [...demand]
		.map(([id, counts]) => {
			const image = rules.images.get(id) as Image;
			return { ...counts, image, able: ableComputers(rules, image).length };
		})
		.sort((a, b) => wanted(b) - wanted(a) || inOrder(a.image.prettyname, b.image.prettyname));
}

function recentFailures(by: Authority): Present["failures"] {
	const { db, rules, core } = by;
	// The other kinds are rebuilds that someone asked for.
	const recent = and(gt(seatFailures.at, core.clock.now() - DAY), sql`kind in ('start', 'lost', 'capture')`);
	const edits = by.edits("computer");
	const latest = db
		.select({ failure: seatFailures, imageId: imageRevisions.imageId })
		.from(seatFailures)
		.innerJoin(imageRevisions, eq(imageRevisions.id, seatFailures.revisionId))
		.where(recent)
		.orderBy(desc(seatFailures.at))
		.limit(LATEST_FAILURES)
		.all()
		.map(({ failure: { at, kind, computerId, detail }, imageId }) => {
			const computer = rules.computers.get(computerId) as Machine;
			const image = rules.images.get(imageId)?.prettyname ?? "";
			return { at, kind, image, computer, detail: edits(computer) ? detail : undefined };
		});
	return { latest, count: db.select({ all: count() }).from(seatFailures).where(recent).get()?.all ?? 0 };
}
