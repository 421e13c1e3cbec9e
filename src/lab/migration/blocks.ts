import { and, eq, gt, isNull, lt } from "drizzle-orm";
import { byId, groupBy } from "../../collections.js";
import { among } from "../../db/conditions.js";
import {
	type Block,
	type BlockTime,
	blocks,
	blockTimes,
	images,
	reservations,
	userGroups,
	users,
} from "../../db/schema/index.js";
import { plainText } from "../../importers/vcl/text.js";
import { wallTimeAt } from "../../time/zones.js";
import { holdSeats } from "../blocks/held-seats.js";
import { occurrenceOf, rangesOf } from "../blocks/recurrence.js";
import { existing, insertAll, type Migration } from "./migration.js";
import { recurrenceReader } from "./recurrences.js";

/** Brings the blocks and their times, under their own ids. They hold no seats yet. */
export function bringBlocks(migration: Migration): void {
	const { db, dump, report, zone, instant } = migration;
	const [user, image, groups] = [existing(db, users), existing(db, images), byId(db.select().from(userGroups).all())];
	const firstUser = db.select().from(users).orderBy(users.id).get();
	const recurrenceOf = recurrenceReader(migration);
	const timed = dump.rows("blockTimes").flatMap((row) => {
		const [start, end] = [instant(row.start), instant(row.end)];
		if (start === null || end === null || end <= start)
			return report.leave("Times of blocks with no period", row.start);
		return [{ row, time: { id: row.id, blockId: row.blockRequestid, start, end, skipped: row.skip !== 0 } }];
	});
	const timesOf = groupBy(timed, ({ time }) => time.blockId);

	const rows = dump.rows("blockRequest").flatMap((block) => {
		const { id, imageid: imageId } = block;
		const name = block.name || `Block ${id}`;
		const group = groups.get(block.groupid ?? 0);
		const ownerId = user(block.ownerid) ?? group?.ownerId ?? firstUser?.id;
		if (image(imageId) === null || ownerId === undefined) return report.leave("Blocks whose image is gone", name);
		if (ownerId !== block.ownerid) {
			report.note(
				"changed",
				"Blocks that no person owned went to their group's owner, or else to the first user",
				name,
			);
		}
		const times = (timesOf.get(id) ?? []).map(({ row }) => row);
		const days = groupBy(times, ({ start }) => start.slice(0, 10));
		const row = {
			...{ id, name, imageId, ownerId, groupId: group?.id ?? null, seats: block.numMachines, timeZone: zone },
			status: blocks.status.enumValues.find((status) => status === block.status) ?? "accepted",
			// VCL gave a block any computer that suited its image, and kept the seats to the end.
			anyComputer: true,
			releaseMinutes: null,
			recurrence: recurrenceOf(block, times),
			skippedDates: [...days].filter(([, all]) => all.every(({ skip }) => skip)).map(([date]) => date),
			note: plainText(block.comments),
		};
		return [row];
	});
	report.count("blocks", insertAll(db, blocks, rows));

	const stored = rows.flatMap(({ id }) => (timesOf.get(id) ?? []).map(({ time }) => time));
	// VCL works out a block's times only when it is accepted.
	const waiting = rows.filter(({ id, status }) => status === "requested" && !timesOf.has(id));
	const asked = waiting.flatMap(({ id, recurrence }) =>
		rangesOf(recurrence)
			.map((range) => occurrenceOf(range, zone, {}))
			.filter(({ start, end }) => start < end)
			.map(({ start, end }) => ({ blockId: id, start, end })),
	);
	report.count("times of blocks", insertAll(db, blockTimes, stored) + insertAll(db, blockTimes, asked));
}

/** Holds seats for all that is to come of the accepted blocks, the earliest first. */
export function holdBlockSeats(migration: Migration): void {
	const { db, dump, report, now, zone } = migration;
	const picked = groupBy(
		dump.rows("blockComputers"),
		(row) => row.blockTimeid,
		(row) => row.computerid,
	);
	const coming = db
		.select({ time: blockTimes, block: blocks })
		.from(blockTimes)
		.innerJoin(blocks, eq(blocks.id, blockTimes.blockId))
		.where(and(eq(blocks.status, "accepted"), eq(blockTimes.skipped, false), gt(blockTimes.end, now)))
		.orderBy(blockTimes.start, blockTimes.id)
		.all();
	for (const { time, block } of coming) {
		const computerIds = picked.get(time.id);
		if (computerIds) countAsTaken(migration, block, time, computerIds);
		const seats = holdSeats(migration, block, time);
		if (seats >= block.seats) continue;
		const { date, time: clock } = wallTimeAt(time.start, zone);
		report.note(
			"changed",
			"Times of blocks for which too few seats are free",
			`${block.name}, ${date} ${clock}: ${seats} of ${block.seats}`,
		);
	}
}

/** Members who are already on the computers that VCL picked have taken those seats. */
function countAsTaken({ db }: Migration, block: Block, time: BlockTime, computerIds: number[]): void {
	const during = and(isNull(reservations.endedAt), lt(reservations.start, time.end), gt(reservations.end, time.start));
	db.update(reservations)
		.set({ blockTimeId: time.id })
		.where(and(during, eq(reservations.imageId, block.imageId), among(reservations.computerId, computerIds)))
		.run();
}
