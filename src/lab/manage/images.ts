import { eq } from "drizzle-orm";
import { matching } from "../../collections.js";
import {
	type Block,
	blocks,
	type Image,
	imageRevisions,
	images,
	type Reservation,
	reservations,
	type Snapshot,
} from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { liveBlocks } from "../blocks/block-times.js";
import { cancelBlock } from "../blocks/cancellation.js";
import { mappedComputers } from "../booking/eligibility.js";
import { endReservation, futureReservations } from "../endings.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortedIn } from "../paging.js";
import { hasSource } from "../seating/plans.js";
import { type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory } from "./directory.js";
import { checkSource, type Revision, Revisions, subjectOfImage as subjectOf } from "./revisions.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "./snapshots.js";

export interface ImageDetails extends Omit<Image, "osName" | "osType" | "partIds" | "id" | "ownerId" | "deletedAt"> {
	owner: string;
	/** The names of its further machines' images, one to a line. */
	parts: string;
}

/** The most further machines that an image can have. */
const MOST_PARTS = 20;

export interface ManagedImage extends Image, ImageDetails {
	snapshot: Snapshot;
	revisions: Revision[];
	/** Whether its revisions name a container image or a disk. */
	hasSource: boolean;
}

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
		const details = this.#detailsOf(image);
		return {
			...details,
			snapshot: snapshotOf(details),
			hasSource: hasSource(image),
			revisions: new Revisions(by).of(id),
		};
	}

	/** Adds an image, with a first revision in production. */
	add(details: Partial<ImageDetails> & Pick<ImageDetails, "name" | "prettyname" | "kind">, source = ""): Image {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("imageAdmin"));
			const { owner = "", parts = "", ...columns } = details;
			this.#checkNames(0, details);
			checkSource(details, source);
			const ownerId = this.directory.ownerId(owner) ?? by.resourceOwnerId;
			const image = by.db
				.insert(images)
				.values({ ...columns, ownerId, partIds: this.#partIds(parts, []) })
				.returning()
				.get();
			const createdAt = by.core.clock.now();
			const first = { number: 1, production: true, source: hasSource(image) ? source : "", createdAt };
			by.db
				.insert(imageRevisions)
				.values({ imageId: image.id, ...first })
				.run();
			by.record("added", subjectOf(image), {
				after: snapshotOf(this.#detailsOf(image)),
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
			if (details.kind !== image.kind && (hasSource(details) || image.hasSource)) {
				const message = "Its revisions would not run as that. Add a new image instead";
				throw new CarrelError("still-needed", message, { field: "kind" });
			}
			const { owner, parts, ...columns } = details;
			const ownerId = this.directory.ownerId(owner);
			const values = { ...columns, ownerId, partIds: this.#partIds(parts, image.partIds) };
			const saved = by.db.update(images).set(values).where(eq(images.id, id)).returning().get();
			const after = snapshotOf(this.#detailsOf(saved));
			by.record("changed", subjectOf(image), { before: image.snapshot, after });
		});
	}

	/** What deleting an image would undo, in sentences. */
	dependents(id: number): string[] {
		this.get(id);
		const future = this.#future(id).length;
		return [
			...(future > 0 ? [`${counted(future, "future reservation")} will be cancelled.`] : []),
			...this.#blocks(id).map(({ name }) => `The block ${name} will be cancelled.`),
		];
	}

	/** Running reservations go on to their end. `seen` is what the person was told would be undone. */
	delete(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			checkSameConsequences(seen, this.dependents(id));
			for (const block of this.#blocks(id)) cancelBlock(by, block);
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

	#detailsOf(image: Image): Image & ImageDetails {
		const parts = image.partIds.map((id) => this.by.rules.images.get(id)?.prettyname).join("\n");
		return { ...image, parts, owner: this.directory.labelOfUser(image.ownerId) };
	}

	/** Whoever may reserve an image gets its further machines too, so only their editors can add them. */
	#partIds(typed: string, present: number[]): number[] {
		const { by } = this;
		const names = typed
			.split("\n")
			.map((name) => name.trim())
			.filter(Boolean);
		if (names.length > MOST_PARTS) {
			throw new CarrelError("invalid-input", `An image can have up to ${MOST_PARTS} further machines`, {
				field: "parts",
			});
		}
		return names.map((name) => {
			const kept = present.find((id) => by.rules.images.get(id)?.prettyname === name);
			const id = kept ?? this.directory.idOf("image", name, "parts");
			if (kept || by.edits("image")(found(by.rules.images.get(id)))) return id;
			throw new CarrelError("not-yours-to-give", `You may not edit “${name}”`, { field: "parts" });
		});
	}

	#future(id: number): Reservation[] {
		return futureReservations(this.by.core, eq(reservations.imageId, id));
	}

	#blocks(id: number): Block[] {
		return liveBlocks(this.by.core, eq(blocks.imageId, id));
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
		"Runs as": image.kind,
		Platform: image.platform,
		Cores: image.minCores,
		Memory: image.minMemoryMb,
		Speed: image.minSpeedMhz,
		Network: image.minNetworkMbps,
		"Connect methods": image.connectMethods.join(", "),
		"Network access": image.network,
		"Kept home (MB)": image.homeMb,
		"Idle limit": image.idleMinutes,
		"Warm seats": image.warmSeats,
		"Most at once": image.maxConcurrent,
		"Longest reservation": image.maxMinutes,
		"Further machines": image.parts.replaceAll("\n", ", "),
		Unattended: image.unattended,
		Reservable: image.reservable,
		Owner: image.owner,
	});
}
