import { desc, eq } from "drizzle-orm";
import { matching } from "../../collections.js";
import {
	type Image,
	imageRevisions,
	images,
	type Reservation,
	reservations,
	type Snapshot,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { mappedComputers } from "../booking/eligibility.js";
import { endReservation, futureReservations } from "../endings.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortedIn } from "../paging.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory } from "./directory.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";

export type ImageDetails = Omit<Image, "id" | "ownerId" | "deletedAt"> & { owner: string };

export type Revision = typeof imageRevisions.$inferSelect;

export interface ManagedImage extends Image, ImageDetails {
	snapshot: Snapshot;
	revisions: Revision[];
}

const subjectOf = ({ id, prettyname }: Image): AuditSubject => ({ type: "image", id, name: prettyname });

const columns = { name: (image: Image) => image.prettyname, os: (image: Image) => `${image.os} ${image.prettyname}` };

/** What people reserve, as staff see and change it. */
export class Images {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	list({
		q = "",
		page,
		sort,
		deleted = false,
	}: ListQuery & { deleted?: boolean }): Paged<Image & { computers: number }> {
		const { rules } = this.by;
		const [editable, matches] = [this.by.edits("image"), matching(q)];
		const shown = sortedIn(rules, { name: "images", items: rules.images.values(), columns }, sort).filter(
			(image) =>
				(image.deletedAt !== null) === deleted &&
				editable(image) &&
				matches(`${image.prettyname} ${image.name} ${image.os}`),
		);
		return mapPage(pageOf(shown, page), (image) => ({ ...image, computers: mappedComputers(rules, image).length }));
	}

	get(id: number): ManagedImage {
		const { by } = this;
		const image = found(by.rules.images.get(id));
		insist(by.edits("image")(image));
		const details = { ...image, owner: this.directory.labelOfUser(image.ownerId) };
		const revisions = by.db.select().from(imageRevisions).where(eq(imageRevisions.imageId, id));
		return {
			...details,
			snapshot: snapshotOf(details),
			revisions: revisions.orderBy(desc(imageRevisions.number)).all(),
		};
	}

	/** Adds an image, with a first revision in production. */
	add(details: Partial<ImageDetails> & Pick<ImageDetails, "name" | "prettyname" | "backend">): Image {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("imageAdmin"));
			const { owner = "", ...columns } = details;
			this.#checkNames(0, details);
			const ownerId = this.directory.ownerId(owner) ?? by.resourceOwnerId;
			const image = by.db
				.insert(images)
				.values({ ...columns, ownerId })
				.returning()
				.get();
			const createdAt = by.core.clock.now();
			by.db.insert(imageRevisions).values({ imageId: image.id, number: 1, production: true, createdAt }).run();
			by.record("added", subjectOf(image), {
				after: snapshotOf({ ...image, owner: this.directory.labelOfUser(ownerId) }),
			});
			return image;
		});
	}

	save(id: number, details: ImageDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const image = this.get(id);
			checkUnchanged(seen, image.snapshot);
			this.#checkNames(id, details);
			const { owner, ...columns } = details;
			const ownerId = this.directory.ownerId(owner);
			by.db
				.update(images)
				.set({ ...columns, ownerId })
				.where(eq(images.id, id))
				.run();
			const after = snapshotOf({ ...details, owner: this.directory.labelOfUser(ownerId) });
			by.record("changed", subjectOf(image), { before: image.snapshot, after });
		});
	}

	addRevision(id: number, comment: string): number {
		const { by } = this;
		return by.change(() => {
			const image = this.get(id);
			const number = (image.revisions[0]?.number ?? 0) + 1;
			by.db.insert(imageRevisions).values({ imageId: id, number, comment, createdAt: by.core.clock.now() }).run();
			by.record("added a revision to", subjectOf(image), { after: snapshot({ Revision: number, Comment: comment }) });
			return number;
		});
	}

	/** Reservations that have not started get it too. `seen` is the number that the person saw in production. */
	putInProduction(id: number, number: number, seen: number): void {
		const { by } = this;
		by.change(() => {
			const image = this.get(id);
			const revision = found(image.revisions.find((one) => one.number === number));
			const present = image.revisions.find((one) => one.production)?.number ?? 0;
			if (present !== seen) throw new CarrelError("edit-conflict", `Revision ${present} is now in production.`);
			by.db.update(imageRevisions).set({ production: false }).where(eq(imageRevisions.imageId, id)).run();
			by.db.update(imageRevisions).set({ production: true }).where(eq(imageRevisions.id, revision.id)).run();
			for (const future of this.#future(id)) {
				by.db.update(reservations).set({ revisionId: revision.id }).where(eq(reservations.id, future.id)).run();
			}
			const states = { before: snapshot({ "In production": present }), after: snapshot({ "In production": number }) };
			by.record("changed", subjectOf(image), states);
		});
	}

	/** What deleting an image would undo, in sentences. */
	dependents(id: number): string[] {
		this.get(id);
		const future = this.#future(id).length;
		return future > 0 ? [`${counted(future, "future reservation")} will be cancelled.`] : [];
	}

	/** Running reservations go on to their end. `seen` is what the person was told would be undone. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			checkSameConsequences(seen, this.dependents(id));
			for (const future of this.#future(id)) endReservation(by.core, future, "withdrawn");
			this.#setDeleted(id, true);
		});
	}

	undelete(id: number): void {
		this.by.change(() => this.#setDeleted(id, false));
	}

	#setDeleted(id: number, deleted: boolean): void {
		const { by } = this;
		const image = this.get(id);
		by.db
			.update(images)
			.set({ deletedAt: deleted ? by.core.clock.now() : null })
			.where(eq(images.id, id))
			.run();
		const states = { before: snapshot({ Deleted: image.deletedAt !== null }), after: snapshot({ Deleted: deleted }) };
		by.record(deleted ? "deleted" : "undeleted", subjectOf(image), states);
	}

	#future(id: number): Reservation[] {
		return futureReservations(this.by.core, eq(reservations.imageId, id));
	}

	#checkNames(id: number, details: Pick<Image, "name" | "prettyname">): void {
		const others = [...this.by.rules.images.values()].filter((other) => other.id !== id);
		for (const field of ["prettyname", "name"] as const) {
			checkNameFree(
				"image, perhaps a deleted one,",
				details[field],
				others.map((other) => other[field]),
				field,
			);
		}
	}
}

function snapshotOf(image: ImageDetails): Snapshot {
	return snapshot({
		"Pretty name": image.prettyname,
		Name: image.name,
		Description: image.description,
		"Usage notes": image.usageNotes,
		Icon: image.icon,
		"Operating system": image.os,
		"Runs as": image.backend,
		Platform: image.platform,
		Cores: image.minCores,
		Memory: image.minMemoryMb,
		Speed: image.minSpeedMhz,
		Network: image.minNetworkMbps,
		"Connect methods": image.connectMethods.join(", "),
		"Most at once": image.maxConcurrent,
		"Longest reservation": image.maxMinutes,
		Reservable: image.reservable,
		Owner: image.owner,
	});
}
