import { and, eq, inArray } from "drizzle-orm";
import { groupBy, matching } from "../../collections.js";
import { computers, resourceGroupMembers, type Schedule, type Snapshot, schedules } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { counted } from "../../time/words.js";
import { DAYS, hoursOn } from "../booking/weekly-hours.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortedIn } from "../paging.js";
import type { Machine } from "../rulebook.js";
import { type AuditSubject, type Authority, found, insist } from "./authority.js";
import { checkNameFree, type Directory } from "./directory.js";
import { checkUnchanged } from "./snapshots.js";

export type ScheduleDetails = Omit<Schedule, "id" | "ownerId"> & { owner: string };

export interface ManagedSchedule extends Schedule, ScheduleDetails {
	snapshot: Snapshot;
	computers: number;
}

const subjectOf = ({ id, name }: Schedule): AuditSubject => ({ type: "schedule", id, name });

const columns = { name: (schedule: Schedule) => schedule.name, zone: (schedule: Schedule) => schedule.timeZone };

/** Opening hours. A change applies to new bookings, and leaves those that exist. */
export class Schedules {
	constructor(
		private readonly by: Authority,
		private readonly directory: Directory,
	) {}

	list({ q = "", page, sort }: ListQuery): Paged<Schedule & { computers: number }> {
		const { rules } = this.by;
		const [editable, matches] = [this.by.edits("schedule"), matching(q)];
		const all = sortedIn(rules, { name: "schedules", items: rules.schedules.values(), columns }, sort);
		const shown = all.filter((schedule) => editable(schedule) && matches(schedule.name));
		return mapPage(pageOf(shown, page), (schedule) => ({ ...schedule, computers: this.#users(schedule.id).length }));
	}

	get(id: number): ManagedSchedule {
		const schedule = found(this.by.rules.schedules.get(id));
		insist(this.by.edits("schedule")(schedule));
		const details = { ...schedule, owner: this.directory.labelOfUser(schedule.ownerId) };
		return { ...details, snapshot: snapshotOf(details), computers: this.#users(id).length };
	}

	add(details: ScheduleDetails): Schedule {
		const { by } = this;
		return by.change(() => {
			insist(by.holds("scheduleAdmin"));
			const values = this.#checked(0, details);
			const ownerId = values.ownerId ?? by.resourceOwnerId;
			const schedule = by.db
				.insert(schedules)
				.values({ ...values, ownerId })
				.returning()
				.get();
			by.record("added", subjectOf(schedule), { after: snapshotOf(details) });
			return schedule;
		});
	}

	save(id: number, details: ScheduleDetails, seen: Snapshot): void {
		const { by } = this;
		by.change(() => {
			const schedule = this.get(id);
			checkUnchanged(seen, schedule.snapshot);
			by.db.update(schedules).set(this.#checked(id, details)).where(eq(schedules.id, id)).run();
			by.record("changed", subjectOf(schedule), { before: schedule.snapshot, after: snapshotOf(details) });
		});
	}

	delete(id: number): void {
		const { by } = this;
		by.change(() => {
			const schedule = this.get(id);
			if (schedule.computers > 0) {
				throw new CarrelError(
					"still-needed",
					`It is used by ${counted(schedule.computers, "computer")}. Give them another schedule first.`,
				);
			}
			const { groupId, resourceId } = resourceGroupMembers;
			const groups = by.rules.groupsByResource("schedule").get(id) ?? [];
			by.db
				.delete(resourceGroupMembers)
				.where(and(inArray(groupId, groups), eq(resourceId, id)))
				.run();
			by.db.update(computers).set({ scheduleId: null }).where(eq(computers.scheduleId, id)).run();
			by.db.delete(schedules).where(eq(schedules.id, id)).run();
			by.record("deleted", subjectOf(schedule), { before: schedule.snapshot });
		});
	}

	#checked(id: number, { owner, ...columns }: ScheduleDetails): Omit<Schedule, "id"> {
		const others = [...this.by.rules.schedules.values()].filter((other) => other.id !== id);
		checkNameFree(
			"schedule",
			columns.name,
			others.map((other) => other.name),
		);
		return { ...columns, ownerId: this.directory.ownerId(owner) };
	}

	#users(id: number): Machine[] {
		const { rules } = this.by;
		const bySchedule = rules.answer("computers by schedule", () =>
			groupBy(rules.computers.values(), (computer) => computer.deletedAt === null && computer.scheduleId),
		);
		return bySchedule.get(id) ?? [];
	}
}

function snapshotOf({ name, timeZone, ranges, closedDates, owner }: ScheduleDetails): Snapshot {
	const hours = Object.fromEntries(DAYS.map((day) => [day.name, hoursOn(ranges, day.index)]));
	return { Name: name, "Time zone": timeZone, ...hours, "Closed dates": closedDates.join(", "), Owner: owner };
}
