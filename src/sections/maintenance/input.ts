import { z } from "zod";
import { checkbox, idQuery, lines, pageNumber, wholeNumber } from "../../web/fields.js";
import { endFields, startFields } from "../../web/moments.js";

const HOURS = "The notice must be a whole number of hours, from 0 to 2160";

const period = z.strictObject({ ...startFields, ...endFields });

export const windowQuery = idQuery.extend({ page: pageNumber });

export const windowInput = period
	.extend({
		message: lines("The message", 500),
		announceHours: wholeNumber(HOURS).pipe(z.number().max(2160, HOURS)),
		letsRun: checkbox,
	})
	.refine(({ endDate, endTime }) => endDate || endTime, { path: ["endDate"], error: "Say when it ends" });

export const announcementInput = period.extend({
	message: lines("The message", 500).refine((text) => text !== "", "The message must be filled in"),
	isPublic: checkbox,
});
