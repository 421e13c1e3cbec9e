import { z } from "zod";
import { signedIn } from "../../web/access.js";
import { defineModes } from "../../web/modes.js";

const ids = z.array(z.number());
const once = { multicall: false };

/** What a time is being chosen for: a new reservation, or one that is being changed or extended. */
const purpose = z.union([
	z.object({ to: z.literal("reserve"), imageId: z.number() }),
	z.object({ to: z.enum(["change", "extend"]), reservationId: z.number() }),
]);

export type Purpose = z.output<typeof purpose>;

const timing = z.object({ start: z.union([z.number(), z.literal("now")]), minutes: z.number() });

export const modes = defineModes({
	reservations: {
		kind: "page",
		access: signedIn,
		entry: true,
		path: "/",
		nav: "Reservations",
		fragment: "lab",
		scripts: ["htmx"],
	},
	status: { kind: "page", access: signedIn, entry: true, fragment: "lab" },

	reserve: { kind: "action", access: signedIn, data: ids, continuation: once },
	plan: { kind: "page", access: signedIn, data: ids },
	change: { kind: "page", access: signedIn, data: ids },
	book: {
		kind: "action",
		access: signedIn,
		data: z.object({ purpose, lengths: z.array(z.number()), zone: z.string() }),
		continuation: once,
	},
	bookAlternative: {
		kind: "action",
		access: signedIn,
		data: z.object({ purpose, timings: z.array(timing) }),
		// Taking an alternative also spends the form that was refused.
		continuation: { ...once, deleteFromSelf: false, repeatProtect: true },
	},
	joinWaitlist: {
		kind: "action",
		access: signedIn,
		data: z.object({ imageId: z.number(), timing }),
		continuation: { ...once, deleteFromSelf: false, repeatProtect: true },
	},
	leaveWaitlist: { kind: "action", access: signedIn, data: ids },
	attend: { kind: "action", access: signedIn, data: ids, continuation: once },
	extend: {
		kind: "action",
		access: signedIn,
		data: z.array(z.object({ id: z.number(), extensions: z.array(z.number()) })),
		continuation: once,
	},
	confirmRestart: { kind: "page", access: signedIn, data: ids },
	restart: { kind: "action", access: signedIn, data: z.number(), continuation: once },
	confirmCapture: { kind: "page", access: signedIn, data: ids },
	capture: { kind: "action", access: signedIn, data: z.number(), continuation: once },
	confirmEnd: { kind: "page", access: signedIn, data: ids },
	end: { kind: "action", access: signedIn, data: z.number(), continuation: once },
});
