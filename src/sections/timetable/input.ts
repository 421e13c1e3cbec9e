import { z } from "zod";
import { pageNumber, searchText, wholeNumber } from "../../web/fields.js";

const DATE = "Enter a real date, such as 2031-03-09";

export const timetableQuery = z.object({
	image: wholeNumber("The address does not say which environment is meant").optional(),
	view: z.enum(["week", "day"]).catch("week"),
	date: z.preprocess((text) => text || undefined, z.iso.date(DATE).optional()),
	minutes: wholeNumber().optional().catch(undefined),
	q: searchText,
	page: pageNumber,
});

export const slotInput = z.strictObject({ start: z.union([z.literal("now"), wholeNumber()]) });
