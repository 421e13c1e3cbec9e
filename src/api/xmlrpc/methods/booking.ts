import { isIPv4 } from "node:net";
import { LOCAL } from "../../../config/auth/common.js";
import type { Image } from "../../../db/schema/index.js";
import { limitsFor, mayNameAnyEnd, mayRunServers } from "../../../lab/booking/limits.js";
import { Refusal } from "../../../lab/booking/refusal.js";
import { AffiliatedGroups } from "../../../lab/manage/affiliated-groups.js";
import type { Order } from "../../../lab/reservations.js";
import { type Instant, MINUTE, SECOND } from "../../../time/clock.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { numberOf, type Struct, textOf, type Value } from "../values.js";
import { reservableImage } from "./basics.js";
import { affiliationArgument } from "./group-arguments.js";
import { endOfTime, instantOf, QUARTER, roundedDown, roundedUp } from "./times.js";

const USUAL_MINUTES = 60;
/** How long ago a start may be. */
const GRACE = 30 * SECOND;

const CODES = { "no-right": 3, "too-far-ahead": 4, "in-the-past": 5, "too-long": 6, "over-quota": 6, "too-many": 7 };

function startArgument({ clock }: Call, value: Value): Instant {
	if (textOf(value) === "now") return clock.now();
	return instantOf(value) ?? decline(4, "The start is “now” or a time in Unix seconds.");
}

function checkNotPast({ clock }: Call, start: Instant): void {
	if (start < clock.now() - GRACE) decline(5, "The start is in the past.");
}

/** Books from the start of a quarter hour, or from now if that has begun. */
function book(call: Call, image: Image, asked: Instant, end: Instant, order: Order): Struct {
	const now = call.clock.now();
	const start = Math.max(roundedDown(asked), now);
	// A short reservation for now may have been rounded away.
	const minutes = ((end > start ? end : roundedDown(start) + QUARTER) - start) / MINUTE;
	try {
		const reserve = (): { id: number } =>
			call.lab.reservations.reserve(call.user, image.id, { ...order, start, minutes });
		return success({ requestid: String(coded(CODES, reserve).id) });
	} catch (error) {
		if (!(error instanceof Refusal)) throw error;
		return { status: "notavailable", reason: `${error.entry.title}.` };
	}
}

/** The id of the group that a server is shared with. `codes` are for an unknown affiliation and an unknown group. */
function sharedWith(call: Call, value: Value, codes: [number, number]): number | null {
	if (textOf(value) === "") return null;
	const [name = "", affiliation = LOCAL.affiliation] = textOf(value).split("@");
	const group = new AffiliatedGroups(call.staff).named(name, affiliationArgument(call, affiliation, codes[0]));
	return group?.id ?? decline(codes[1], "There is no such user group.");
}

/** Making reservations. */
export const booking: Record<string, Method> = {
	addRequest(call, imageId, startAt, length, _forUser = "", noUserCheck = 0) {
		const image = reservableImage(call, imageId);
		const start = startArgument(call, startAt);
		const most = limitsFor(call.staff.by.rights, image, call.settings.limits).initialMinutes;
		const minutes = textOf(length) === "" ? USUAL_MINUTES : (numberOf(length) ?? 0);
		if (minutes < 1 || minutes > most) decline(6, `The length can be from 1 to ${most} minutes.`);
		checkNotPast(call, start);
		const after = (some: number): Instant => roundedDown(start) + some * MINUTE;
		const end = Math.min(roundedUp(after(minutes)), after(most));
		return book(call, image, start, end, { unattended: numberOf(noUserCheck) === 1 });
	},

	addRequestWithEnding(call, imageId, startAt, endAt, _forUser = "", noUserCheck = 0) {
		if (!mayNameAnyEnd(call.staff.by.rights)) decline(35, "You may not name an end.");
		const image = reservableImage(call, imageId);
		const start = startArgument(call, startAt);
		const end = instantOf(endAt) ?? Infinity;
		if (end > endOfTime(call)) decline(36, "The end is a time in Unix seconds, before 2038.");
		if (end <= start) decline(37, "The end must be after the start.");
		checkNotPast(call, start);
		return book(call, image, start, roundedUp(end), { namesEnd: true, unattended: numberOf(noUserCheck) === 1 });
	},

	deployServer(call, imageId, startAt, endAt, admins = "", logins = "", ip = "", mac = "", ...more) {
		const [_monitored, _forUser, title = ""] = more;
		if (!mayRunServers(call.user, call.staff.by.rights)) decline(60, "You may not reserve servers.");
		const image = reservableImage(call, imageId);
		const adminGroupId = sharedWith(call, admins, [51, 52]);
		const loginGroupId = sharedWith(call, logins, [54, 55]);
		if (textOf(ip) !== "" && (!isIPv4(textOf(ip)) || textOf(ip).startsWith("0."))) {
			decline(57, "That is not an IPv4 address.");
		}
		if (!/^$|^([\da-f]{2}:){5}[\da-f]{2}$/i.test(textOf(mac))) decline(58, "That is not a MAC address.");
		if (!/^[\w .-]{0,255}$/.test(textOf(title))) {
			decline(58, "A server's name has up to 255 letters, digits, spaces or any of - _ .");
		}
		const start = startArgument(call, startAt);
		const named = textOf(endAt) === "indefinite" ? Infinity : instantOf(endAt);
		if (named === undefined) decline(59, "The end is “indefinite” or a time in Unix seconds.");
		checkNotPast(call, start);
		const end = named >= endOfTime(call) ? Infinity : roundedUp(named);
		if (end < roundedDown(start) + QUARTER) decline(88, "The end must be at least 15 minutes after the start.");
		return book(call, image, start, end, { server: { name: textOf(title), adminGroupId, loginGroupId } });
	},
};
