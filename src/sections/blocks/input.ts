import { z } from "zod";
import { idQuery, lines, listQuery, wholeNumber } from "../../web/fields.js";

export const blocksQuery = listQuery.extend({ show: z.enum(["waiting", "past"]).optional().catch(undefined) });

export const decisionInput = z.strictObject({
	verdict: z.enum(["approve", "refuse"]),
	reason: lines("The reason", 1000),
});

export const classroomQuery = idQuery.extend({ refresh: z.literal("off").optional().catch(undefined) });

export const extensionInput = z.strictObject({ minutes: wholeNumber("Choose how much time to add") });
