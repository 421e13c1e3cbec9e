import { z } from "zod";
import type { PastReservation } from "../../../lab/history.js";
import type { ReservationSummary } from "../../../lab/reservation-summary.js";
import { endTime, id, named, time } from "../values.js";

/** How a reservation came to its end. */
export const ending = z
	.enum(["cancelled", "released", "finished", "unclaimed", "idle", "failed", "withdrawn", "captured"])
	.nullable()
	.describe("Why it has ended. Its user cancels or releases one, and staff withdraw one.");

/** A reservation as its user sees it. */
export const reservation = named(
	"Reservation",
	z.object({
		id,
		imageId: id,
		image: z.string().describe("The image's pretty name."),
		status: z
			.enum(["scheduled", "starting", "ready", "in-use", "ended"])
			.describe("You can connect while it is ready or in use."),
		start: time,
		end: endTime.describe("Null for a server that has none."),
		server: z
			.object({ name: z.string(), adminGroupId: id.nullable(), loginGroupId: id.nullable() })
			.nullable()
			.describe("Null unless it is a server."),
		unattended: z.boolean().describe("Whether it lasts even if nobody is connected."),
		role: z.enum(["owner", "admin", "login"]).describe("Yours. With login, you may only connect."),
		partIds: z.array(id).describe("The reservations of the further machines that come with it, each to connect to."),
		connectBy: time.nullable().describe("It is released then, unless someone has connected."),
		ending,
		endedAt: time.nullable(),
	}),
);

export type ShownReservation = z.output<typeof reservation>;

/** One that is not over. */
export function live(summary: ReservationSummary): ShownReservation {
	return {
		...summary,
		...names(summary),
		status: summary.status === "in use" ? "in-use" : summary.status,
		partIds: summary.parts.map((part) => part.id),
		ending: null,
		endedAt: null,
	};
}

/** One that is over. */
export function past(row: PastReservation): ShownReservation {
	return { ...row, ...names(row), status: "ended", role: "owner", partIds: [], connectBy: null };
}

function names(one: ReservationSummary | PastReservation): Pick<ShownReservation, "imageId" | "image" | "server"> {
	return { imageId: one.image.id, image: one.image.prettyname, server: one.purpose === "server" ? one : null };
}
