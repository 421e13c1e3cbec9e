import { CarrelError } from "../../../errors/carrel-error.js";
import { type Limits, limitsFor, mayNameAnyEnd } from "../../../lab/booking/limits.js";
import { Refusal } from "../../../lab/booking/refusal.js";
import { type Instant, MINUTE, NO_END } from "../../../time/clock.js";
import { type Call, decline, type Method, success } from "../method.js";
import { numberOf, type Struct } from "../values.js";
import { type Request, requestArgument, startOf } from "./requests.js";
import { endOfTime, instantOf, roundedDown, roundedUp, secondsOf } from "./times.js";

const CODES: Partial<Record<CarrelError["code"], number>> = {
	forbidden: 1,
	"in-the-past": 36,
	full: 44,
	maintenance: 46,
};

function limitsOf({ staff, settings }: Call, { image }: Request): Limits {
	return limitsFor(staff.by.rights, image, settings.limits);
}

function checkRunning({ clock }: Call, { state, start }: Request): void {
	if (state === "maintenance") decline(103, "The reservation's computer cannot be reached.");
	if (state === "image") decline(104, "The reservation is being captured.");
	if (start > clock.now()) decline(38, "The reservation has not started.");
}

/** Changes an end. If the next booking leaves some room, `offer` gives the members that say how much. */
function changeEnd(call: Call, request: Request, change: () => void, offer: (latest: Instant) => Struct): Struct {
	try {
		change();
		return success();
	} catch (error) {
		if (!(error instanceof CarrelError)) throw error;
		const { code, message } = error;
		if (code === "too-many") decline(41, message, { maxoverlap: String(limitsOf(call, request).atOnce) });
		if (!(error instanceof Refusal) || error.room === undefined) decline(CODES[code] ?? 45, message);
		const latest = roundedDown(request.end + error.room * MINUTE);
		return latest > request.end ? decline(43, message, offer(latest)) : decline(42, message);
	}
}

/** Moving the end of a reservation that has started. */
export const endings: Record<string, Method> = {
	extendRequest(call, id, length) {
		const request = requestArgument(call, id);
		checkRunning(call, request);
		const { end, purpose } = request;
		const { extensionMinutes, totalMinutes } = limitsOf(call, request);
		const minutes = numberOf(length) ?? 0;
		const toTotal = totalMinutes - (end - startOf(call, request)) / MINUTE;
		// No limit on length holds for a server.
		const [atOnce, inAll] = purpose === "server" ? [Infinity, Infinity] : [extensionMinutes, toTotal];
		if (minutes > atOnce) {
			decline(39, `You can add up to ${extensionMinutes} minutes at a time.`, { allowed: String(extensionMinutes) });
		}
		if (minutes > inAll) decline(40, `It can last ${totalMinutes} minutes in all.`, { allowed: String(totalMinutes) });
		if (minutes < 1) decline(45, "The time to add is a number of minutes.");

		const added = Math.min((roundedUp(end + minutes * MINUTE) - end) / MINUTE, atOnce, inAll);
		const extend = (): unknown => call.lab.reservations.extend(call.user, request.id, added);
		return changeEnd(call, request, extend, (latest) => ({ availablelength: Math.floor((latest - end) / MINUTE) }));
	},

	setRequestEnding(call, id, endAt) {
		const request = requestArgument(call, id);
		const isServer = request.purpose === "server";
		if (!isServer && !mayNameAnyEnd(call.staff.by.rights)) decline(35, "You may not name an end.");
		const named = instantOf(endAt) ?? -1;
		if (named < 0 || named > endOfTime(call)) decline(36, "The end is a time in Unix seconds, before 2038.");
		checkRunning(call, request);

		const end = isServer && named === endOfTime(call) ? NO_END : roundedUp(named);
		const setEnd = (): unknown => call.lab.reservations.setEnd(call.user, request.id, end);
		return changeEnd(call, request, setEnd, (latest) => ({ maxend: secondsOf(call, latest) }));
	},
};
