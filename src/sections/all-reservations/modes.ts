import { z } from "zod";
import { those } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, once } = workspace(
	"all-reservations",
	those(
		(user) =>
			user.permits("manageReservations") ||
			user.holds("userGrant") ||
			user.managesSome("image") ||
			user.managesSome("computer"),
	),
);

/** The address of the list, to come back to. */
const view = z.string();

export const modes = defineModes({
	allReservations: { ...entry, nav: "All reservations" },
	manageReservation: { ...page, data: z.object({ shown: z.array(z.number()), view }) },
	extendReservation: {
		...once,
		data: z.object({ id: z.number(), end: z.number(), lengths: z.array(z.number()), view }),
	},
	endReservation: { ...once, data: z.object({ id: z.number(), view }) },
});
