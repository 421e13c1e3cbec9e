import { and, eq } from "drizzle-orm";
import { groupMembers, type Image, type User, userGroups } from "../../db/schema/index.js";
import { periodOf } from "../../time/clock.js";
import { counted, duration } from "../../time/words.js";
import { Calendar } from "../booking/calendar.js";
import { inService, mappedComputers, shortfall, suits } from "../booking/eligibility.js";
import { limitsFor, usualMinutes } from "../booking/limits.js";
import { Quota } from "../booking/quota.js";
import { Rights, TO_BOOK } from "../privileges/rights.js";
import type { Machine } from "../rulebook.js";
import { productionRevision } from "../seating/plans.js";
import { type Authority, insist } from "./authority.js";
import type { Directory } from "./directory.js";

/** The page on which a missing step is mended. */
export type Remedy =
	{ page: "publish" } | { page: "user" | "image" | "node" | "resourceGroup" | "computer" | "schedule"; id: number };

export interface Step {
	claim: string;
	/** A step is "blocked" when an earlier one leaves nothing to check. */
	outcome: "met" | "missing" | "blocked";
	/** What makes it so, or what is lacking. */
	detail: string;
	/** Absent if only time will mend it. */
	remedy: Remedy | undefined;
}

type Check = (
	claim: string,
	met: boolean | undefined,
	details: [met: string, missing: string],
	remedy?: Remedy,
) => void;

/** Why a user can or cannot reserve an image at this moment. Staff may ask about the members of their groups. */
export function explain(by: Authority, directory: Directory, user: User, image: Image): Step[] {
	insist(mayAskAbout(by, user), "You can ask only about members of the groups that you manage.");
	const steps: Step[] = [];
	const check: Check = (claim, met, [yes, no], remedy) => {
		const outcome = met === undefined ? "blocked" : met ? "met" : "missing";
		steps.push({ claim, outcome, detail: { met: yes, missing: no, blocked: "" }[outcome], remedy });
	};
	const rights = new Rights(by.db, user);

	check("The account is enabled", !user.disabled, ["", "It is disabled."], { page: "user", id: user.id });
	const fault =
		(image.deletedAt !== null && "It is deleted.") ||
		(!image.reservable && "It is set not to be reserved.") ||
		(!productionRevision(by.db, image.id) && "It has no revision in production.");
	check("The image can be reserved", !fault, ["", fault || ""], { page: "image", id: image.id });
	checkReach(check, directory, rights, image);
	checkComputers(check, by, rights, image);
	return steps;
}

function mayAskAbout(by: Authority, user: User): boolean {
	if (user.id === by.actor.id || by.permits("lookUpUsers", "manageUsers")) return true;
	const memberships = by.db.select().from(groupMembers).innerJoin(userGroups, eq(userGroups.id, groupMembers.groupId));
	return memberships.where(and(eq(groupMembers.userId, user.id), by.managedGroups)).get() !== undefined;
}

/** The first node at which a user may reserve and one of these groups is available, and any node of each kind. */
function meetingPlace(rights: Rights, groups: number[]): Record<"both" | "user" | "resource", number | undefined> {
	const { rules } = rights;
	const holding = rules.groupsHolding("available");
	const offers = (node: number): boolean => holding.get(node)?.some((group) => groups.includes(group)) ?? false;
	const own = rights.subjects.flatMap((subject) => [...rules.nodesOf(subject, TO_BOOK.privileges)]);
	const attached = groups.flatMap((group) => rules.attachments.get(group) ?? []);
	return {
		both: own.find(offers),
		user: own[0],
		resource: attached.find(({ rights }) => rights.includes("available"))?.nodeId,
	};
}

function checkReach(check: Check, directory: Directory, rights: Rights, image: Image): void {
	const groups = rights.rules.groupsByResource("image").get(image.id) ?? [];
	const place = meetingPlace(rights, groups);
	const reached = rights.reaches("image", TO_BOOK)(image);
	if (reached && place.both === undefined) {
		check("The user reaches the image", true, ["They own it, or are in the group that owns one of its groups.", ""], {
			page: "publish",
		});
		return;
	}
	const offeredAt = directory.labelOfNode(place.both ?? place.resource ?? null);
	const unattached = groups.length === 0 ? "It is in no group." : "None of its groups is marked Available at any node.";
	check("The image is available at a node", place.resource !== undefined, [`At ${offeredAt}.`, unattached], {
		page: "publish",
	});

	const through = rights.subjects.find((subject) =>
		rights.rules.nodesOf(subject, TO_BOOK.privileges).has(place.both ?? 0),
	);
	const group = rights.groups.find(({ id }) => through === `group ${id}`);
	check(
		"The user may reserve at that node",
		place.resource === undefined ? undefined : reached,
		[
			group ? `Through the group ${group.name}.` : "By a grant of their own.",
			`Neither they nor any of their groups holds Reserve at ${offeredAt}.`,
		],
		{ page: "node", id: place.resource ?? 0 },
	);
}

function checkComputers(check: Check, { core }: Authority, rights: Rights, image: Image): void {
	const { rules } = rights;
	const [imageGroup] = rules.groupsByResource("image").get(image.id) ?? [];
	let computers = mappedComputers(rules, image);
	const toMapping: Remedy = imageGroup ? { page: "resourceGroup", id: imageGroup } : { page: "publish" };
	const unmapped = "None of its groups is mapped to a group that has computers.";
	check(
		"The image is mapped to computers",
		computers.length > 0,
		[`To ${counted(computers.length, "computer")}.`, unmapped],
		toMapping,
	);

	const narrow = (
		claim: string,
		test: (computer: Machine) => boolean,
		lack: string,
		remedy: (first?: Machine) => Remedy,
	): void => {
		const before = computers;
		computers = computers.filter(test);
		const met = before.length === 0 ? undefined : computers.length > 0;
		check(claim, met, [`${computers.length} of ${before.length}.`, lack], remedy(before[0]));
	};
	const { both, user } = meetingPlace(rights, rules.groupsByResource("image").get(image.id) ?? []);
	const toNode = (): Remedy => ((both ?? user) ? { page: "node", id: both ?? user ?? 0 } : { page: "publish" });
	const toComputer = (first?: Machine): Remedy => ({ page: "computer", id: first?.id ?? 0 });
	const toImage = (): Remedy => ({ page: "image", id: image.id });
	const toSchedule = (first?: Machine): Remedy =>
		first?.schedule ? { page: "schedule", id: first.schedule.id } : toComputer(first);

	const limits = limitsFor(rights, image, core.settings.limits);
	const period = periodOf(core.clock.now(), usualMinutes(core.settings, limits));
	const calendar = new Calendar(core, rules, period).read(computers);
	const hasRoom = calendar.roomUnderCap(image, period) > 0;
	narrow(
		"The user reaches those computers",
		rights.reaches("computer", TO_BOOK),
		"None of their groups is Available at a node where the user holds Reserve.",
		toNode,
	);
	narrow(
		"They meet the image's needs",
		(computer) => suits(computer, image),
		`For one, ${computers[0]?.name} ${computers[0] && shortfall(computers[0], image)}.`,
		toImage,
	);
	narrow(
		"They are in service",
		inService,
		"Each is in maintenance or has failed, or its host has a problem.",
		toComputer,
	);
	narrow(
		"They are open now",
		(computer) => calendar.isOpen(computer, period),
		"Their schedule is closed, or closes too soon. Another time may work.",
		toSchedule,
	);
	narrow(
		"One is free now",
		(computer) => hasRoom && calendar.isFree(computer, period),
		hasRoom ? "All are taken. Another time may work." : "The image is at its cap. Another time may work.",
		hasRoom ? toComputer : toImage,
	);

	const own = calendar.heldBy(rights.user.id, period);
	const full = `They have ${counted(own.length, "reservation")} now, which is their limit. Another time may work.`;
	check("The user may have another reservation", own.length < limits.atOnce, ["", full], {
		page: "user",
		id: rights.user.id,
	});
	const quota = new Quota(core.db, rights.user.id, limits.weeklyHours * 60, core.settings.site.time_zone);
	if (limits.weeklyHours < Infinity) {
		const left = `They have ${duration(quota.minutesLeft(period.start))} left of ${counted(limits.weeklyHours, "hour")}.`;
		check("The user has hours left this week", !quota.exceededBy(period), [left, left], {
			page: "user",
			id: rights.user.id,
		});
	}
	const maintenance = calendar.maintenanceAgainst(period);
	if (maintenance) check("No maintenance is in the way", false, ["", maintenance.message]);
}
