import { z } from "zod";
import { isTimeZone } from "../time/zones.js";

/** A field that holds a whole number in plain digits. */
export function wholeNumber(message?: string): z.ZodType<number, string> {
	return z
		.string(message)
		.trim()
		.regex(/^\d{1,15}$/, message)
		.transform(Number);
}

/** A whole number in a range, or nothing. `label` starts the error message. */
export function optionalNumber(label: string, least: number, most: number): z.ZodType<number | null> {
	const message = `${label} must be a whole number from ${least} to ${most}, or empty`;
	const number = wholeNumber(message).pipe(z.number().min(least, message).max(most, message));
	return z.preprocess((text) => (String(text ?? "").trim() === "" ? null : text), number.nullable());
}

/** Text that may be empty. Browsers send line ends as CRLF. */
export function lines(label: string, most: number): z.ZodType<string> {
	return z
		.string()
		.default("")
		.transform((text) => text.replace(/\r\n?/g, "\n").trim().normalize("NFC"))
		.pipe(z.string().max(most, `${label} can have at most ${most} characters`));
}

/** One line of text that may be empty. */
export function line(label: string, most = 100): z.ZodType<string> {
	return lines(label, most).transform((text) => text.replace(/\s+/g, " "));
}

/** One line of text that must be filled in. */
export function filledLine(label: string, most = 100): z.ZodType<string> {
	return line(label, most).refine((text) => text !== "", `${label} must be filled in`);
}

/** The name of something that is looked up. It can be long: a node goes by its whole path. */
export const pickedName = (label: string): z.ZodType<string> => filledLine(label, 4000);

/** The values of checkboxes that share a name. */
export function ticked<Value>(value: z.ZodType<Value, string>): z.ZodType<Value[]> {
	return z.preprocess((sent) => [...new Set([sent ?? []].flat())], z.array(value));
}

/** A single checkbox, whose value is "yes". */
export const checkbox = z
	.literal("yes")
	.optional()
	.transform((sent) => sent === "yes");

export const timeZone = z.string("Choose a time zone from the list").refine(isTimeZone);

/** The number of a page in a list. Anything else gives the first. */
export const pageNumber = wholeNumber().pipe(z.number().min(1).max(1_000_000)).default(1).catch(1);

/** What was typed in a search box. */
export const searchText = z.string().trim().max(200, "A search can have at most 200 characters").default("");

/** The address of a list. */
export const listQuery = z.object({ q: searchText, page: pageNumber, sort: z.string().max(30).optional() });

export type PageQuery = Partial<z.output<typeof listQuery>>;

/** The address of one thing's page. */
export const idQuery = z.object({ id: wholeNumber("The address does not say which one is meant") });

/** A form with a button on each row of a list. */
export const rowInput = z.strictObject({ row: wholeNumber() });

/** A file to import: uploaded, or pasted. */
export const fileOrText = {
	// With no file chosen, a browser sends an empty one.
	file: z.union([z.instanceof(Uint8Array), z.literal("")]).optional(),
	text: z.string().default(""),
};
