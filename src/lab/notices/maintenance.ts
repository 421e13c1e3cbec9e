import { eq, gt } from "drizzle-orm";
import { type MaintenanceWindow, maintenanceWindows, reservations, type Snapshot } from "../../db/schema/index.js";
import { tell } from "../../notify/outbox.js";
import { skipTime } from "../blocks/cancellation.js";
import { allMachinesOf } from "../booking/machines-of.js";
import { endOverdue, endReservation } from "../endings.js";
import { type AuditSubject, type Authority, found, insist } from "../manage/authority.js";
import { checkSameConsequences, checkUnchanged, snapshot } from "../manage/snapshots.js";
import { Announcements } from "./announcements.js";
import { type OverlappingReservation, type Overlaps, overlapsOf } from "./overlaps.js";
import { checkPeriod, periodInUtc } from "./periods.js";

export type WindowDetails = Omit<MaintenanceWindow, "id">;

export interface ManagedWindow extends MaintenanceWindow {
	snapshot: Snapshot;
}

/** What clearing a window would do. A class that has begun is not in it, though its members' reservations are. */
export interface Clearance extends Overlaps {
	/** Changes with any part of that. */
	marks: string[];
}

function snapshotOf(details: WindowDetails): Snapshot {
	const { message, announceHours, letsRun } = details;
	return snapshot({
		...periodInUtc(details),
		Message: message,
		"Hours of notice": announceHours,
		"Reservations run on": letsRun,
	});
}

const reasonOf = ({ message }: MaintenanceWindow): string => `The lab will be down for maintenance. ${message}`.trim();

const subjectOf = (window: MaintenanceWindow): AuditSubject => ({
	type: "maintenance",
	id: window.id,
	name: periodInUtc(window).Start ?? "",
});

/** Times in which the lab takes no reservations. Those that exist are kept until someone clears the window. */
export class Maintenance {
	readonly announcements: Announcements;

	constructor(private readonly by: Authority) {
		this.announcements = new Announcements(by);
	}

	/** Whether this person may end what is in a window's way. */
	get mayClear(): boolean {
		return (["postNotices", "manageReservations", "manageBlocks"] as const).every((one) => this.by.permits(one));
	}

	/** The windows that are under way or still to come. */
	list(): MaintenanceWindow[] {
		const { db, core } = this.by;
		insist(this.by.permits("postNotices"));
		const { start, end } = maintenanceWindows;
		return db.select().from(maintenanceWindows).where(gt(end, core.clock.now())).orderBy(start).all();
	}

	get(id: number): ManagedWindow {
		insist(this.by.permits("postNotices"));
		const window = found(this.by.db.select().from(maintenanceWindows).where(eq(maintenanceWindows.id, id)).get());
		return { ...window, snapshot: snapshotOf(window) };
	}

	overlaps(id: number): Overlaps {
		return overlapsOf(this.by.core, this.get(id));
	}

	add(details: WindowDetails): MaintenanceWindow {
		const { by } = this;
		return by.change(() => {
			insist(by.permits("postNotices"));
			checkPeriod(details, by.core.clock.now());
			const window = by.db.insert(maintenanceWindows).values(details).returning().get();
			by.record("scheduled", subjectOf(window), { after: snapshotOf(details) });
			return window;
		});
	}

	save(id: number, details: WindowDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const window = this.get(id);
			checkUnchanged(seen, window.snapshot);
			checkPeriod(details, by.core.clock.now());
			by.db.update(maintenanceWindows).set(details).where(eq(maintenanceWindows.id, id)).run();
			by.record("changed", subjectOf(window), { before: window.snapshot, after: snapshotOf(details) });
		});
	}

	delete(id: number): void {
		const { by } = this;
		by.change(() => {
			const window = this.get(id);
			by.db.delete(maintenanceWindows).where(eq(maintenanceWindows.id, id)).run();
			by.record("deleted", subjectOf(window), { before: window.snapshot });
		});
	}

	clearance(id: number): Clearance {
		const window = this.get(id);
		const overlaps = overlapsOf(this.by.core, window);
		const classes = overlaps.classes.filter(({ start }) => start > this.by.core.clock.now());
		const marks = [
			...overlaps.reservations.map((one) => `${one.id} ${one.canBeCutShort ? window.start : "now"}`),
			...classes.map((one) => `class ${one.id}`),
		];
		return { ...overlaps, classes, marks };
	}

	/** Ends what is in a window's way, as late as it can, and tells those concerned. `seen` are the marks of what was confirmed. */
	clear(id: number, seen: string[]): void {
		const { by } = this;
		by.change(() => {
			insist(this.mayClear);
			endOverdue(by.core);
			const window = this.get(id);
			const { classes, marks } = this.clearance(id);
			checkSameConsequences(seen, marks);
			for (const time of classes) skipTime(by, time, reasonOf(window));
			for (const reservation of overlapsOf(by.core, window).reservations) this.#giveWay(reservation, window);
		});
	}

	#giveWay(reservation: OverlappingReservation, window: MaintenanceWindow): void {
		const { by } = this;
		const { id, userId, image, user, canBeCutShort } = reservation;
		const subject = { type: "reservation", id, name: `${image} for ${user}` } as const;
		const about = { reservationId: id, reason: reasonOf(window) };
		const before = periodInUtc(reservation);
		if (canBeCutShort) {
			by.db.update(reservations).set({ end: window.start }).where(allMachinesOf(reservation)).run();
			tell(by.core, [userId], { kind: "reservation moved", ...about });
			by.record("cut short", subject, { before, after: periodInUtc({ ...reservation, end: window.start }) });
		} else {
			endReservation(by.core, reservation, "withdrawn");
			tell(by.core, [userId], { kind: "reservation cancelled", ...about });
			by.record("ended", subject, { before });
		}
	}
}
