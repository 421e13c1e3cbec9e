import { and, eq, isNull, or, type SQL } from "drizzle-orm";
import { type Reservation, reservations } from "../../db/schema/index.js";

/** The condition for the live rows of a reservation: its main machine and any further ones. */
export function allMachinesOf({ id, leadId }: Pick<Reservation, "id" | "leadId">): SQL | undefined {
	const lead = leadId ?? id;
	return and(or(eq(reservations.id, lead), eq(reservations.leadId, lead)), isNull(reservations.endedAt));
}
