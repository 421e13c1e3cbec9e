import { and, eq, gt, lt, sql } from "drizzle-orm";
import { groupBy } from "../../collections.js";
import { prepared } from "../../db/connection.js";
import { holds, imageRevisions, reservations, type Schedule, userGroups, users } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { NO_END, type Period, WEEK } from "../../time/clock.js";
import { Eligibility } from "../booking/eligibility.js";
import { openPeriods } from "../booking/opening-hours.js";
import { Rights } from "../privileges/rights.js";
import { type Machine, rulebookOf } from "../rulebook.js";
import { existing, type Migration } from "./migration.js";

const OVER = ["deleted", "complete", "failed", "timeout"];

/** VCL's end for what has none. */
const INDEFINITE = "2038-01-01";

const clashing = prepared((db) =>
	db
		.select({ computerId: holds.computerId })
		.from(holds)
		.where(
			and(
				eq(holds.computerId, sql.placeholder("id")),
				lt(holds.start, sql.placeholder("end")),
				gt(holds.end, sql.placeholder("start")),
			),
		),
);

/** Gives the revision that stands for one of VCL's: itself, or else its image's production one. None if the image is gone. */
export function revisionFinder({ db }: Migration): (imageId: number | null, id: number | null) => number | undefined {
	const byImage = groupBy(db.select().from(imageRevisions).all(), (revision): number | null => revision.imageId);
	return (imageId, id) => {
		const revisions = byImage.get(imageId) ?? [];
		return (revisions.find((one) => one.id === id) ?? revisions.find((one) => one.production))?.id;
	};
}

/** Brings current and future reservations, under their requests' ids. Returns the ids of their lines in VCL's log. */
export function bringRequests(migration: Migration): Set<number | null> {
	const { db, dump, report, now } = migration;
	const [user, group, revisionOf] = [existing(db, users), existing(db, userGroups), revisionFinder(migration)];
	const machines = groupBy(dump.rows("reservation"), (row) => row.requestid);
	const servers = new Map(dump.rows("serverrequest").map((server) => [server.requestid, server]));
	const logIds = new Set<number | null>();
	let brought = 0;

	// Ids that VCL has used are never given again, or a script that still holds one would meet another reservation.
	db.run(sql`insert into sqlite_sequence (name, seq) values ('reservations', ${dump.lastRequestId()})`);
	for (const { request, period, state } of liveRequests(migration)) {
		const { id, userid: userId } = request;
		const wanted = machines.get(id) ?? [];
		if (user(userId) === null) {
			report.leave("Requests by VCL's own accounts, such as reloads, or by users who are gone", String(id));
			continue;
		}
		if (wanted.length === 0 || wanted.some((one) => !revisionOf(one.imageid, one.imagerevisionid))) {
			report.leave("Requests that have no image", String(id));
			continue;
		}
		const computerIds = placed(migration, request, wanted, period);
		if (!computerIds) {
			report.leave("Requests whose computer is taken or gone, and for which no other is free", String(id));
			continue;
		}
		const server = servers.get(id);
		const rows = wanted.map(({ imageid, imagerevisionid }, index): typeof reservations.$inferInsert => ({
			...(index === 0 ? { id } : { leadId: id }),
			...period,
			userId,
			imageId: imageid as number,
			revisionId: revisionOf(imageid, imagerevisionid) as number,
			computerId: computerIds[index] as number,
			createdAt: migration.instant(request.daterequested) ?? now,
			unattended: request.checkuser === 0,
			// One that is under way has not been waiting for a seat since its start.
			unseatedAt: period.start <= now ? now : null,
			connectedAt: period.start <= now && state.endsWith("inuse") ? period.start : null,
			...(server && {
				purpose: "server",
				name: server.name,
				adminGroupId: group(server.admingroupid),
				loginGroupId: group(server.logingroupid),
			}),
		}));
		db.insert(reservations).values(rows).run();
		if (request.forimaging) report.note("changed", "Imaging reservations became ordinary ones", String(id));
		if (server?.fixedIP) report.leave("Servers' fixed addresses", `${server.name || id}: ${server.fixedIP}`);
		logIds.add(request.logid);
		brought++;
	}
	report.count("current and future reservations", brought);
	return logIds;
}

/** The earliest come first, so that those under way keep their computers. */
function liveRequests({
	dump,
	report,
	now,
	instant,
}: Migration): { request: Row<"request">; period: Period; state: string }[] {
	const stateName = dump.names("state");
	const live = dump.rows("request").flatMap((request) => {
		const state = stateName(stateName(request.stateid) === "pending" ? request.laststateid : request.stateid);
		const [start, end] = [instant(request.start), request.end >= INDEFINITE ? NO_END : instant(request.end)];
		if (start === null || end === null || end <= start)
			return report.leave("Requests with no period", String(request.id));
		if (OVER.includes(state) || end <= now)
			return report.leave("Requests that are over, and so only in the history", String(request.id));
		return [{ request, period: { start, end }, state }];
	});
	return live.sort((a, b) => a.period.start - b.period.start);
}

/** A computer for each of a request's machines. VCL lets two requests share one, and Carrel does not. */
function placed(
	{ db, report, now }: Migration,
	request: Row<"request">,
	wanted: Row<"reservation">[],
	period: Period,
): number[] | undefined {
	const rules = rulebookOf(db);
	const ids: number[] = [];
	const isFree = ({ id, deletedAt }: Machine): boolean =>
		deletedAt === null && !ids.includes(id) && !clashing(db).get({ id, ...period });
	const rest = { start: Math.max(period.start, now), end: period.end };
	const isOpen = ({ schedule }: Machine): boolean => !!schedule && covers(schedule, rest);

	for (const { computerid, imageid } of wanted) {
		const [own, image] = [rules.computers.get(computerid ?? 0), rules.images.get(imageid ?? 0)];
		const others = (): Machine[] =>
			image ? new Eligibility(new Rights(db, { id: request.userid })).computersFor(image) : [];
		const computer = own && isFree(own) ? own : others().find((other) => isFree(other) && isOpen(other));
		if (!computer) return undefined;
		ids.push(computer.id);
	}
	if (wanted.some(({ computerid }, index) => computerid !== ids[index])) {
		report.note("changed", "Reservations moved to another computer, as theirs was taken or gone", String(request.id));
	}
	return ids;
}

/** A schedule repeats each week, so one that is open for two is open for good. */
function covers(schedule: Schedule, { start, end }: Period): boolean {
	const window = { start, end: Math.min(end, start + 2 * WEEK) };
	return openPeriods(schedule, window).some((open) => open.start <= start && window.end <= open.end);
}
