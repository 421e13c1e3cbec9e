import { randomBytes } from "node:crypto";
import { and, eq, isNull, sql } from "drizzle-orm";
import { placeholders } from "../../db/conditions.js";
import { type Db, prepared } from "../../db/connection.js";
import { homes, type Image, imageRevisions, type Reservation, type Seat, seats, users } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { SeatPlan } from "../../machines/provisioner.js";
import { MEGABYTE } from "../../sizes.js";
import type { LabCore } from "../core.js";
import { type Machine, rulebookOf } from "../rulebook.js";

/** What a seat is to be. */
export interface Design {
	revisionId: number;
	plan: SeatPlan;
}

type Revision = typeof imageRevisions.$inferSelect;

const production = prepared((db) =>
	db
		.select()
		.from(imageRevisions)
		.where(and(eq(imageRevisions.imageId, sql.placeholder("imageId")), sql`production = 1`)),
);

const isTaught = sql<number>`exists (select 1 from blocks
	where image_id = ${imageRevisions.imageId} and status in ('accepted', 'completed'))`;

const particulars = prepared((db) =>
	db
		.select({ source: imageRevisions.source, login: users.login, homeBytes: homes.bytes, isTaught })
		.from(imageRevisions)
		.innerJoin(users, eq(users.id, sql.placeholder("userId")))
		.leftJoin(homes, and(eq(homes.userId, users.id), eq(homes.imageId, imageRevisions.imageId)))
		.where(eq(imageRevisions.id, sql.placeholder("revisionId"))),
);

const onComputer = prepared((db) =>
	db
		.select()
		.from(seats)
		.where(eq(seats.computerId, sql.placeholder("computerId"))),
);

const queueing = prepared((db) =>
	db
		.insert(seats)
		.values({ ...placeholders("name", "computerId", "reservationId", "revisionId", "plan"), phase: "queued" }),
);

/** The seat that is on a computer, if any. */
export function seatOn(db: Db, computerId: number): Seat | undefined {
	return onComputer(db).get({ computerId });
}

/** The revision of an image that people get. */
export function productionRevision(db: Db, imageId: number): Revision | undefined {
	return production(db).get({ imageId });
}

/** Whether an image's revisions name something for a host to fetch. Only these can be captured. */
export const hasSource = ({ kind }: Pick<Image, "kind">): boolean => kind === "container" || kind === "vm";

/** A lab computer's account is named after its user, and so cannot be made before that user is known. */
export const canBeWarm = (image: Pick<Image, "kind">): boolean => image.kind === "sandbox" || hasSource(image);

/** The plan of a seat that anyone could be given. */
export function commonPlan(image: Image, source: string, { cores, memoryMb, host }: Machine): SeatPlan {
	const builds = host.backend !== "booking";
	return {
		login: "student",
		source: builds && hasSource(image) ? source : "",
		network: image.network,
		cores,
		memoryMb,
		homeMb: builds ? image.homeMb : null,
		administered: false,
	};
}

/** The seat that a reservation needs on its computer. */
export function designFor({ db }: LabCore, reservation: Reservation): Design {
	const { userId, revisionId, purpose } = reservation;
	const rules = rulebookOf(db);
	const image = rules.images.get(reservation.imageId) as Image;
	const { source = "", login = "", homeBytes, isTaught } = particulars(db).get({ userId, revisionId }) ?? {};
	const plan = commonPlan(image, source, rules.computers.get(reservation.computerId) as Machine);
	// All of an image's seats have the same account, if some are started for nobody yet, so that paths in a home stay right.
	if (!hasSource(image) && !(canBeWarm(image) && (image.warmSeats > 0 || isTaught))) plan.login = login;
	if (!keepsHome(reservation)) plan.homeMb = null;
	// A home that has outgrown a lowered quota still comes whole, so that its owner can clean it up.
	if (plan.homeMb !== null) plan.homeMb = Math.max(plan.homeMb, Math.ceil((homeBytes ?? 0) / MEGABYTE));
	return { revisionId, plan: { ...plan, administered: purpose === "capture" } };
}

/** Whether a user's home comes into a seat. It is private, and so stays out of a server, which others may enter. */
export function keepsHome({ purpose, leadId }: Pick<Reservation, "purpose" | "leadId">): boolean {
	return purpose !== "capture" && purpose !== "server" && leadId === null;
}

/** Whether a seat was built to a design. */
export function matches(seat: Seat, { revisionId, plan }: Design): boolean {
	return seat.revisionId === revisionId && JSON.stringify(seat.plan) === JSON.stringify(plan);
}

/** Records a seat, at the back of its host's queue. */
export function enqueue(db: Db, computerId: number, design: Design, reservationId: number | null): void {
	const name = randomBytes(8).toString("hex");
	queueing(db).run({ name, computerId, reservationId, ...design });
}

/** Gives a reservation's seat a task, and returns the seat. Throws unless it is running, and has none. */
export function setTask(db: Db, reservationId: number, task: Pick<Seat, "task"> & Partial<Seat>): Seat {
	const isFree = and(eq(seats.reservationId, reservationId), eq(seats.phase, "running"), isNull(seats.task));
	const seat = db.update(seats).set(task).where(isFree).returning().get();
	if (!seat) throw new CarrelError("not-ready");
	return seat;
}
