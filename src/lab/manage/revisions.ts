import { desc, eq, max } from "drizzle-orm";
import { type Image, imageRevisions, type Reservation, reservations } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { Booking } from "../booking/booking.js";
import { catchUp } from "../catch-up.js";
import { futureReservations, isOver } from "../endings.js";
import { hasSource, setTask } from "../seating/plans.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { snapshot } from "./snapshots.js";

export type Revision = typeof imageRevisions.$inferSelect;

/** An image in the audit. */
export const subjectOfImage = ({ id, prettyname }: Image): AuditSubject => ({ type: "image", id, name: prettyname });

/** Adds an image's next revision and gives its number. The caller has checked the right to. */
export function addRevision(
	by: Authority,
	imageId: number,
	revision: Pick<Revision, "comment" | "source"> & { originId?: number },
): number {
	const ofImage = eq(imageRevisions.imageId, imageId);
	const latest = by.db
		.select({ number: max(imageRevisions.number) })
		.from(imageRevisions)
		.where(ofImage)
		.get();
	const number = (latest?.number ?? 0) + 1;
	by.db
		.insert(imageRevisions)
		.values({ imageId, number, ...revision, createdAt: by.core.clock.now() })
		.run();
	const after = snapshot({ Revision: number, Comment: revision.comment, Source: revision.source });
	const action = revision.originId ? "captured a revision of" : "added a revision to";
	by.record(action, subjectOfImage(found(by.rules.images.get(imageId))), { after });
	return number;
}

/** Refuses a source that an image of this kind could not be built from. */
export function checkSource(image: Pick<Image, "kind">, source: string): void {
	const refuse = (message: string): never => {
		throw new CarrelError("invalid-input", message, { field: "source" });
	};
	if (image.kind === "container" && !/^\w[\w./:@-]*$/.test(source)) {
		refuse("Give the container image's name, such as debian:12 or registry.example.edu/course/python:2");
	}
	if (image.kind === "vm" && !/^\w[\w.+-]*$/.test(source)) {
		refuse("Give the name of the disk in the host's storage pool, such as debian-12.qcow2");
	}
}

/** The versions of an image: adding, trying and capturing them, and choosing the one that people get. */
export class Revisions {
	constructor(private readonly by: Authority) {}

	/** The latest first. */
	of(imageId: number): Revision[] {
		this.#image(imageId);
		const all = this.by.db.select().from(imageRevisions).where(eq(imageRevisions.imageId, imageId));
		return all.orderBy(desc(imageRevisions.number)).all();
	}

	/** Adds a revision that was built elsewhere, and gives its number. */
	add(imageId: number, { comment, source = "" }: { comment: string; source?: string }): number {
		return this.by.change(() => {
			const image = this.#image(imageId);
			checkSource(image, source);
			return addRevision(this.by, imageId, { comment, source: hasSource(image) ? source : "" });
		});
	}

	/** Reservations that have not started get it too. `seen` is the number that the person saw in production. */
	putInProduction(imageId: number, number: number, seen: number): void {
		const { by } = this;
		by.change(() => {
			const all = this.of(imageId);
			const revision = found(all.find((one) => one.number === number));
			const present = all.find((one) => one.production)?.number ?? 0;
			if (present !== seen) throw new CarrelError("edit-conflict", `Revision ${present} is now in production.`);
			by.db.update(imageRevisions).set({ production: false }).where(eq(imageRevisions.imageId, imageId)).run();
			by.db.update(imageRevisions).set({ production: true }).where(eq(imageRevisions.id, revision.id)).run();
			for (const future of futureReservations(by.core, eq(reservations.imageId, imageId))) {
				by.db.update(reservations).set({ revisionId: revision.id }).where(eq(reservations.id, future.id)).run();
			}
			const states = { before: snapshot({ "In production": present }), after: snapshot({ "In production": number }) };
			by.record("changed", subjectOfImage(this.#image(imageId)), states);
		});
	}

	/** Reserves a revision for now: as its users would get it, or as its administrator, to capture the next. */
	reserve(imageId: number, number: number, purpose: "trial" | "capture"): Reservation {
		const { by } = this;
		return by.change(() => {
			catchUp(by.core);
			const image = this.#image(imageId);
			const revision = found(this.of(imageId).find((one) => one.number === number));
			insist(image.deletedAt === null, "This image is deleted.");
			insist(purpose === "trial" || hasSource(image), "Only containers and virtual machines can be captured.");
			const user = { id: by.actor.id, disabled: false };
			const booking = new Booking(by.core, user, imageId, { forItsEditor: by.edits("computer") });
			const minutes = purpose === "capture" ? booking.limits.initialMinutes : booking.usualMinutes;
			const action = purpose === "capture" ? "began to change" : "tried";
			by.record(action, subjectOfImage(image), { after: snapshot({ Revision: number }) });
			return booking.book({ start: "now", minutes }, { revisionId: revision.id, purpose });
		});
	}

	/** Has their own seat saved as a new revision. The reservation ends once that is done. */
	capture(reservationId: number, comment: string): void {
		const { by } = this;
		by.change(() => {
			const reservation = by.db.select().from(reservations).where(eq(reservations.id, reservationId)).get();
			insist(reservation?.userId === by.actor.id && reservation.purpose === "capture");
			this.#image(reservation.imageId);
			if (isOver(reservation, by.core.clock.now())) throw new CarrelError("reservation-over");
			setTask(by.db, reservationId, { task: "capture", comment });
		});
	}

	#image(id: number): Image {
		const image = found(this.by.rules.images.get(id));
		insist(this.by.edits("image")(image));
		return image;
	}
}
