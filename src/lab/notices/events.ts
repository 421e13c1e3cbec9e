import { and, eq, getTableColumns, gt, inArray, isNull, or, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { digest } from "../../auth/digest.js";
import { groupBy } from "../../collections.js";
import { among } from "../../db/conditions.js";
import {
	blocks,
	blockTimes,
	type Ending,
	type eventChanges,
	reservations,
	site,
	type User,
} from "../../db/schema/index.js";
import type { CalendarEvent } from "../../notify/calendar-file.js";
import { DAY, NO_END } from "../../time/clock.js";
import type { LabCore } from "../core.js";
import { Rights } from "../privileges/rights.js";
import { rulebookOf } from "../rulebook.js";

/** How far back a calendar goes. */
const HISTORY = 30 * DAY;

const NEVER_USED: (Ending | null)[] = ["cancelled", "unclaimed", "failed"];

const changesTo = (kind: typeof eventChanges.$inferSelect.kind, id: SQLWrapper): SQL<number> =>
	sql`coalesce((select count from event_changes where kind = ${kind} and event_changes.id = ${id}), 0)`;

/** A user's reservations and classes, with those that were cancelled, so that a subscriber hears of that too. */
export function eventsOf(core: LabCore, user: User): CalendarEvent[] {
	const origin = digest(core.db.select().from(site).get()?.label ?? "").slice(0, 16);
	return [...reservationsOf(core, user), ...classesOf(core, user)]
		.map((event) => ({ ...event, id: `${event.id}@${origin}.carrel` }))
		.sort((a, b) => a.start - b.start);
}

function reservationsOf({ db, clock }: LabCore, user: User): CalendarEvent[] {
	const { userId, leadId, blockTimeId, endedAt } = reservations;
	const since = clock.now() - HISTORY;
	const { images } = rulebookOf(db);
	const isRecent = or(
		isNull(endedAt),
		gt(endedAt, since),
		and(gt(reservations.start, endedAt), gt(reservations.start, since)),
	);
	return db
		.select({ reservation: reservations, changes: changesTo("reservation", sql`reservations.id`) })
		.from(reservations)
		.where(and(eq(userId, user.id), isNull(leadId), isNull(blockTimeId), isRecent))
		.all()
		.map(({ reservation: { id, name, imageId, start, end, endedAt, ending }, changes }) => {
			const isCancelled = endedAt !== null && (endedAt <= start || NEVER_USED.includes(ending));
			const image = images.get(imageId)?.prettyname ?? "";
			return {
				...{ id: `reservation-${id}`, title: name || image, start, isCancelled },
				end: isCancelled ? end : (endedAt ?? end),
				sequence: changes + (endedAt === null ? 0 : 1),
				description: `Your reservation of ${image}.${end === NO_END && endedAt === null ? " It has no end." : ""}`,
			};
		});
}

function classesOf({ db, clock }: LabCore, user: User): CalendarEvent[] {
	const { groups, rules } = new Rights(db, user);
	const groupIds = groups.map(({ id }) => id);
	const isTheirs = or(eq(blocks.ownerId, user.id), among(blocks.groupId, groupIds));
	const theirs = db
		.select({ block: blocks, changes: changesTo("block", sql`blocks.id`) })
		.from(blocks)
		.where(and(isTheirs, inArray(blocks.status, ["accepted", "completed", "deleted"])))
		.all()
		// A request that was withdrawn has never been in a calendar.
		.filter(({ block, changes }) => block.status !== "deleted" || changes > 0);
	const blockIds = theirs.map(({ block }) => block.id);
	const times = db
		.select({ ...getTableColumns(blockTimes), changes: changesTo("block time", sql`block_times.id`) })
		.from(blockTimes)
		.where(and(among(blockTimes.blockId, blockIds), gt(blockTimes.end, clock.now() - HISTORY)))
		.all()
		// Nor has a date that was skipped from the first.
		.filter(({ skipped, changes }) => !skipped || changes > 0);

	const byBlock = groupBy(times, ({ blockId }) => blockId);
	return theirs.flatMap(({ block: { id: blockId, name, status, imageId }, changes: ofBlock }) =>
		(byBlock.get(blockId) ?? [])
			// Of a cancelled block's past, there is no telling which classes took place.
			.filter(({ end }) => status !== "deleted" || end > clock.now())
			.map(({ id, start, end, skipped, changes }) => ({
				...{ id: `class-${id}`, title: name, start, end, sequence: ofBlock + changes },
				description: `A class, with seats held for ${rules.images.get(imageId)?.prettyname}.`,
				isCancelled: skipped || status === "deleted",
			})),
	);
}
