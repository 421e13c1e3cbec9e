import { eq } from "drizzle-orm";
import { inOrder } from "../../collections.js";
import { among } from "../../db/conditions.js";
import { type Image, type ImageKind, images, reservations, type Snapshot } from "../../db/schema/index.js";
import { CarrelError, messageOf } from "../../errors/carrel-error.js";
import { inService, KIND_RUN_BY, mappedComputers, suits } from "../booking/eligibility.js";
import { moveElsewhere } from "../booking/reseating.js";
import { futureReservations } from "../endings.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { hasSource, productionRevision } from "../seating/plans.js";
import { type Authority, found } from "./authority.js";
import type { Computers, Evacuation } from "./computers.js";
import { addRevision, checkSource, Revisions, subjectOfImage } from "./revisions.js";

/** Where computers go, and what their images run from there. */
export interface Destination {
	hostId: number;
	/** A container image or a disk, by the id of the image. */
	sources: Map<number, string>;
}

/** The form field that holds an image's source. */
export const sourceField = (imageId: number): string => `source-${imageId}`;

/** Whether a host could build an image. All of Carrel's seats run Linux. */
export const canBeBuilt = ({ os, osType }: Image): boolean => !/windows|mac ?os|\bos ?x/i.test(`${os} ${osType}`);

/** Moves computers to another host, and makes their booking-only images into ones that it can run. */
export class ComputerMove {
	constructor(
		private readonly by: Authority,
		private readonly computers: Computers,
	) {}

	/** The booking-only images that these computers serve, and that this person may edit. */
	imagesOn(ids: number[]): Image[] {
		const { rules } = this.by;
		const [moving, editable] = [new Set(this.computers.several(ids).map(({ id }) => id)), this.by.edits("image")];
		return [...rules.images.values()]
			.filter((image) => image.kind === "booking" && image.deletedAt === null && editable(image))
			.filter((image) => mappedComputers(rules, image).some((one) => moving.has(one.id) && suits(one, image)))
			.sort((a, b) => inOrder(a.prettyname, b.prettyname));
	}

	/** An image that cannot be built, or lacks its source, stays booking-only, and its reservations go to other computers. */
	move(ids: number[], { hostId, sources }: Destination, seen: Snapshot): Evacuation & { leftBehind: Image[] } {
		const { by } = this;
		return by.change(() => {
			const kind = KIND_RUN_BY[found(by.rules.hosts.get(hostId)).backend];
			const served = kind === "booking" ? [] : this.imagesOn(ids);
			const leftBehind = served.filter(
				(image) => !canBeBuilt(image) || (hasSource({ kind }) && !sources.get(image.id)),
			);
			for (const image of served)
				if (!leftBehind.includes(image)) this.#convert(image, kind, sources.get(image.id) ?? "");
			const { moved } = this.computers.changeSeveral(ids, { hostId }, seen);

			const rules = rulebookOf(by.db);
			const misplaced = futureReservations(by.core, among(reservations.computerId, ids)).filter(
				({ computerId, imageId }) => {
					const computer = rules.computers.get(computerId) as Machine;
					return !inService(computer) || !suits(computer, rules.images.get(imageId) as Image);
				},
			);
			const stranded = misplaced.filter((reservation) => !moveElsewhere(by.core, reservation));
			// One that stayed would be started on a host that has nothing to build it from.
			const unbuildable = stranded
				.map(({ imageId }) => rules.images.get(imageId) as Image)
				.find((image) => kind !== "booking" && image.kind !== kind);
			if (unbuildable) {
				const problem = `${unbuildable.prettyname} is reserved on these computers, could not run there, and no other is free`;
				const field =
					canBeBuilt(unbuildable) && leftBehind.some(({ id }) => id === unbuildable.id)
						? sourceField(unbuildable.id)
						: "hostId";
				throw new CarrelError("still-needed", problem, { field });
			}
			return { moved: moved + misplaced.length - stranded.length, stranded: stranded.map(({ id }) => id), leftBehind };
		});
	}

	#convert(image: Image, kind: ImageKind, source: string): void {
		const { by } = this;
		const connectMethods = image.connectMethods.length > 0 ? image.connectMethods : (["ssh", "terminal"] as const);
		by.db
			.update(images)
			.set({ kind, connectMethods: [...connectMethods] })
			.where(eq(images.id, image.id))
			.run();
		by.record("changed", subjectOfImage(image), { before: { "Runs as": image.kind }, after: { "Runs as": kind } });
		if (!hasSource({ kind })) return;
		try {
			checkSource({ kind }, source);
		} catch (cause) {
			throw new CarrelError("invalid-input", messageOf(cause), { field: sourceField(image.id) });
		}
		const number = addRevision(by, image.id, { comment: "Moved to a host that builds it", source });
		new Revisions(by).putInProduction(image.id, number, productionRevision(by.db, image.id)?.number ?? 0);
	}
}
