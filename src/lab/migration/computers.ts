import { isIP } from "node:net";
import { groupBy } from "../../collections.js";
import { type Computer, computers, schedules, users, type WeeklyRange } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { MINUTES_IN_WEEK } from "../booking/opening-hours.js";
import { tidyRanges } from "../booking/weekly-hours.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";
import type { Platforms } from "./platforms.js";

/** Brings the schedules, in the old server's zone. */
export function bringSchedules({ db, dump, report, zone }: Migration): void {
	const [user, unique] = [existing(db, users), uniqueNames(report, "schedule")];
	const times = groupBy(
		dump.rows("scheduletimes"),
		(row) => row.scheduleid,
		({ start, end }): WeeklyRange => [Math.max(start, 0), Math.min(end, MINUTES_IN_WEEK)],
	);
	const rows = dump.rows("schedule").map(({ id, name, ownerid }) => {
		const given = (times.get(id) ?? []).filter(([opens, closes]) => opens < closes);
		const ranges = tidyRanges(given);
		if (ranges.length < given.length) {
			report.note("changed", "Schedules whose hours touch. A reservation may now run from one into the next", name);
		}
		return { id, name: unique(name, id), timeZone: zone, ranges, ownerId: user(ownerid) };
	});
	report.count("schedules", insertAll(db, schedules, rows));
}

/** Brings the computers, onto the booking-only host. Deleted ones and hosts of VMs come as deleted, for history's sake. */
export function bringComputers({ db, dump, report, now }: Migration, platforms: Platforms, hostId: number): void {
	const [user, schedule, unique] = [existing(db, users), existing(db, schedules), uniqueNames(report, "computer")];
	const stateName = dump.names("state");
	const vmHosts = new Set(dump.rows("vmhost").map(({ computerid }) => computerid));

	const rows = dump.rows("computer").map((computer): typeof computers.$inferInsert => {
		const { id, hostname, IPaddress, location } = computer;
		const state = stateName(computer.stateid);
		const isDeleted = computer.deleted !== 0 || state === "deleted";
		const isSeat = !isDeleted && !vmHosts.has(id) && state !== "vmhostinuse";
		if (!isDeleted && !isSeat) report.leave("Hosts of virtual machines, which are not seats", hostname);
		if (isSeat && platforms.isWidened(computer)) {
			report.note(
				"changed",
				"Computers that may now be booked for images which their provisioner could not install",
				hostname,
			);
		}
		const address = isIP(IPaddress) === 4 ? IPaddress : "";
		return {
			id,
			name: isSeat ? unique(hostname, id) : hostname,
			hostId,
			scheduleId: schedule(computer.scheduleid),
			...conditionOf(computer, state),
			address,
			platform: platforms.ofComputer(computer),
			cores: computer.procnumber,
			memoryMb: computer.RAM,
			speedMhz: computer.procspeed,
			networkMbps: computer.network,
			connectionNotes: [`Host: ${hostname}`, address && `Address: ${address}`, location && `Location: ${location}`]
				.filter(Boolean)
				.join("\n"),
			ownerId: user(computer.ownerid),
			deletedAt: isSeat ? null : now,
		};
	});
	insertAll(db, computers, rows);
	report.count("computers", rows.filter(({ deletedAt }) => deletedAt === null).length);
	report.count("deleted computers", dump.rows("computer").filter(({ deleted }) => deleted).length);
}

function conditionOf(
	{ type, vmhostid, notes }: Row<"computer">,
	state: string,
): Pick<Computer, "state" | "stateReason"> {
	const maintenance = (stateReason: string) => ({ state: "maintenance", stateReason }) as const;
	if (state === "failed") return { state, stateReason: "It had failed in VCL." };
	// VCL writes who did it and when, then an @, then the reason.
	if (state === "maintenance") return maintenance(notes.replace(/^[^@]*\d@/, "").slice(0, 300) || "As it was in VCL.");
	if (state === "hpc") return maintenance("VCL had lent it to a compute cluster.");
	if (type === "virtualmachine" && vmhostid === null) return maintenance("It had no host in VCL.");
	return { state: "available", stateReason: "" };
}
