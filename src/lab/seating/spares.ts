import { and, eq, gt, isNotNull, isNull, lte, or, sql } from "drizzle-orm";
import { prepared, write } from "../../db/connection.js";
import { type Image, reservations, type Seat, seatFailures, seats } from "../../db/schema/index.js";
import { MINUTE, periodOf, SECOND } from "../../time/clock.js";
import { timesHolding } from "../blocks/class-upkeep.js";
import { heldComputers } from "../blocks/held-seats.js";
import { Calendar } from "../booking/calendar.js";
import { ableComputers, inService } from "../booking/eligibility.js";
import type { LabCore } from "../core.js";
import { retireSeats } from "../endings.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import {
	canBeWarm,
	commonPlan,
	type Design,
	designFor,
	enqueue,
	matches,
	productionRevision,
	seatOn,
} from "./plans.js";

/** After a spare has failed, no other of its revision is started for this long. */
const PAUSE_AFTER_FAILURE = 5 * MINUTE;

/** Whoever has just taken a warm seat gets their first shell before the host is busied with its replacement. */
const PAUSE_AFTER_HANDOVER = 2 * SECOND;

const justBegun = prepared((db) =>
	db
		.select({ id: reservations.id })
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				gt(reservations.start, sql`${sql.placeholder("now")} - ${PAUSE_AFTER_HANDOVER}`),
				lte(reservations.start, sql.placeholder("now")),
				eq(reservations.imageId, sql.placeholder("imageId")),
			),
		),
);

const spareSeats = prepared((db) => db.select().from(seats).where(isNull(seats.reservationId)));

const imminent = prepared((db) =>
	db
		.select()
		.from(reservations)
		.where(
			and(
				isNull(reservations.endedAt),
				isNull(reservations.readyAt),
				lte(reservations.start, sql`max(${sql.placeholder("soon")}, ${sql.placeholder("classSoon")})`),
				or(lte(reservations.start, sql.placeholder("soon")), isNotNull(reservations.blockTimeId)),
			),
		)
		.orderBy(reservations.start),
);

const failedSpares = prepared((db) =>
	db
		.select({ revisionId: seatFailures.revisionId })
		.from(seatFailures)
		.where(and(isNull(seatFailures.reservationId), gt(seatFailures.at, sql.placeholder("since")))),
);

/** Keeps seats started before anyone has them: for reservations and classes that are about to begin, and each image's warm ones. */
export function tendSpares(core: LabCore): void {
	const { db } = core;
	const changes = (): { surplus: Seat[]; missing: [number, Design][] } => {
		const existing = new Map(
			spareSeats(db)
				.all()
				.map((seat) => [seat.computerId, seat]),
		);
		const wanted = wantedSpares(core, existing);
		const isWanted = (seat: Seat): boolean =>
			wanted.has(seat.computerId) && matches(seat, wanted.get(seat.computerId) as Design);
		const missing = [...wanted].filter(([computerId]) => !existing.has(computerId) && !seatOn(db, computerId));
		const failed = missing.length > 0 ? failedSpares(db).all({ since: core.clock.now() - PAUSE_AFTER_FAILURE }) : [];
		return {
			surplus: [...existing.values()].filter((seat) => isSpare(seat) && !isWanted(seat)),
			missing: missing.filter(([, design]) => !failed.some(({ revisionId }) => revisionId === design.revisionId)),
		};
	};
	if (Object.values(changes()).flat().length === 0) return;
	write(db, () => {
		const { surplus, missing } = changes();
		for (const { id } of surplus) retireSeats(db, eq(seats.id, id));
		for (const [computerId, design] of missing) enqueue(db, computerId, design, null);
	});
}

const isSpare = (seat: Seat): boolean => seat.reservationId === null && seat.phase !== "stopping";

/** The spares that there should be, by computer. */
function wantedSpares(core: LabCore, existing: Map<number, Seat>): Map<number, Design> {
	const { db, clock, settings } = core;
	const rules = rulebookOf(db);
	const wanted = new Map<number, Design>();
	const spokenFor = new Set<number>();
	const soon = clock.now() + settings.seats.start_ahead_minutes * MINUTE;
	const classSoon = clock.now() + settings.blocks.start_ahead_minutes * MINUTE;
	for (const reservation of imminent(db).all({ soon, classSoon })) {
		const computer = rules.computers.get(reservation.computerId) as Machine;
		const isNext = !spokenFor.has(computer.id) && reservation.start > clock.now();
		spokenFor.add(computer.id);
		if (isNext && inService(computer) && computer.host.backend !== "booking") {
			wanted.set(computer.id, designFor(core, reservation));
		}
	}

	for (const { time, block } of timesHolding(core, classSoon)) {
		const image = rules.images.get(block.imageId) as Image;
		const revision = productionRevision(db, image.id);
		for (const computer of heldComputers(core, time.id).filter(({ id }) => !spokenFor.has(id))) {
			spokenFor.add(computer.id);
			if (!revision || !canBeWarm(image) || !inService(computer) || computer.host.backend === "booking") continue;
			wanted.set(computer.id, { revisionId: revision.id, plan: commonPlan(image, revision.source, computer) });
		}
	}

	const warmImages = rules.answer("images with warm seats", () =>
		[...rules.images.values()].filter((one) => one.warmSeats > 0 && canBeWarm(one) && one.reservable && !one.deletedAt),
	);
	for (const image of warmImages) {
		for (const [computerId, design] of warmSeatsOf(core, image, existing, spokenFor)) {
			wanted.set(computerId, design);
			spokenFor.add(computerId);
		}
	}
	return wanted;
}

/** An image's warm seats stay where they are. New ones go on computers that someone could reserve right now. */
function warmSeatsOf(core: LabCore, image: Image, existing: Map<number, Seat>, taken: Set<number>): [number, Design][] {
	const rules = rulebookOf(core.db);
	const revision = productionRevision(core.db, image.id);
	if (!revision) return [];
	const designOn = (computer: Machine): Design => ({
		revisionId: revision.id,
		plan: commonPlan(image, revision.source, computer),
	});
	const able = ableComputers(rules, image).filter(({ id, host }) => host.backend !== "booking" && !taken.has(id));
	const chosen = able.filter((computer) => {
		const seat = existing.get(computer.id);
		return seat && isSpare(seat) && matches(seat, designOn(computer));
	});
	const empty = chosen.length < image.warmSeats ? able.filter(({ id }) => !seatOn(core.db, id)) : [];
	if (empty.length > 0 && !justBegun(core.db).get({ now: core.clock.now(), imageId: image.id })) {
		const period = periodOf(core.clock.now(), 15);
		const calendar = new Calendar(core, rules, period);
		chosen.push(...calendar.free(empty, period));
	}
	return chosen.slice(0, image.warmSeats).map((computer) => [computer.id, designOn(computer)]);
}
