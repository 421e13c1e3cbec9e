import type { Image, Reservation } from "../../../db/schema/index.js";
import { dismissLapse, lapsesOf } from "../../../lab/lapses.js";
import type { ReservationSummary } from "../../../lab/reservation-summary.js";
import type { Instant } from "../../../time/clock.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { idOf, type Struct, type Value } from "../values.js";
import { roundedDown, secondsOf } from "./times.js";

/** VCL's names for the states of a request, each with the status that it gives. */
const STATUS_IN = {
	new: "future",
	reserved: "ready",
	inuse: "ready",
	maintenance: "maintenance",
	image: "image",
	failed: "failed",
	timeout: "timedout",
} as const;

/** What VCL calls a request: a reservation with all its machines, until its time is up or it is ended. */
export interface Request
	extends Pick<ReservationSummary, "id" | "image" | "start" | "end" | "purpose" | "name" | "role"> {
	state: keyof typeof STATUS_IN;
	/** Absent if it has failed or timed out. */
	live?: ReservationSummary;
}

function stateOf(summary: ReservationSummary): Request["state"] {
	const machines = [summary, ...summary.parts];
	if (summary.progress?.step === "capture") return "image";
	if (machines.some(({ unreachable }) => unreachable)) return "maintenance";
	if (machines.some(({ status }) => status === "scheduled" || status === "starting")) return "new";
	return summary.status === "ready" ? "reserved" : "inuse";
}

/** The caller's requests, and the servers that are shared with them. */
export function requestsOf({ lab, user, staff: { by } }: Call): Request[] {
	const live = lab.reservations.agenda(user).live.map((one): Request => ({ ...one, state: stateOf(one), live: one }));
	const lapsed = (row: Reservation): Request => ({
		...row,
		image: by.rules.images.get(row.imageId) as Image,
		role: "owner",
		state: row.ending === "failed" ? "failed" : "timeout",
	});
	return [...live, ...lapsesOf(by.core, user).map(lapsed)].sort((a, b) => a.start - b.start);
}

/** The request that an argument names. */
export function requestArgument(call: Call, value: Value): Request {
	return requestsOf(call).find(({ id }) => id === idOf(value)) ?? decline(1, "You have no such reservation.");
}

/** When a request starts as VCL counts: one that has begun did so on a quarter hour. */
export function startOf({ clock }: Call, { start }: Request): Instant {
	return start > clock.now() ? start : roundedDown(start);
}

function describe(call: Call, request: Request): Struct {
	const { id, image, end, purpose, role, state, name } = request;
	return {
		requestid: String(id),
		imageid: String(image.id),
		imagename: image.prettyname,
		start: secondsOf(call, startOf(call, request)),
		end: secondsOf(call, end),
		OS: image.os,
		ostype: image.osType,
		isserver: Number(purpose === "server"),
		admin: Number(role !== "login"),
		serverowner: Number(role === "owner"),
		state,
		servername: purpose === "server" ? name : undefined,
	};
}

/** Listing, watching and ending reservations. */
export const requestMethods: Record<string, Method> = {
	getRequestIds: (call) => success({ requests: requestsOf(call).map((request) => describe(call, request)) }),

	getRequestStatus(call, id) {
		const { state, start } = requestArgument(call, id);
		// Most seats take seconds, and a script sleeps for as long as it is told.
		if (state === "new" && start <= call.clock.now()) return { status: "loading", time: 1 };
		return { status: STATUS_IN[state] };
	},

	endRequest(call, value) {
		const { id, live } = requestArgument(call, value);
		if (live) coded({ other: 1 }, () => call.lab.reservations.end(call.user, id));
		else dismissLapse(call.staff.by.core, call.user, id);
		return success();
	},
};
