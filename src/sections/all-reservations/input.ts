import { z } from "zod";
import { listQuery, wholeNumber } from "../../web/fields.js";

export const reservationsQuery = listQuery.extend({ show: z.literal("past").optional().catch(undefined) });

export const extendInput = z.strictObject({ minutes: wholeNumber("Choose how much time to add") });
