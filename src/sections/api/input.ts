import { z } from "zod";
import { filledLine, wholeNumber } from "../../web/fields.js";

/** For how many days a token can be made. */
export const LIFETIMES = [7, 30, 90, 365];

const CHOOSE = "Choose when the token expires";

export const tokenInput = z.strictObject({
	name: filledLine("The name", 60),
	days: wholeNumber(CHOOSE).refine((days) => LIFETIMES.includes(days), CHOOSE),
});
