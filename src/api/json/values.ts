import { z } from "zod";
import type { PageChoice, Paged } from "../../lab/paging.js";
import { NO_END } from "../../time/clock.js";

/** The schemas that have a name in the OpenAPI document, and so in generated clients. */
export const namedSchemas = z.registry<{ id: string }>();

/** Gives a schema its name. A request's also gets an example. */
export function named<Schema extends z.ZodType>(id: string, schema: Schema, example?: z.input<Schema>): Schema {
	const described = example === undefined ? schema : schema.meta({ ...schema.meta(), examples: [example] });
	namedSchemas.add(described, { id });
	return described;
}

/** A time: RFC 3339 outside, an instant inside. */
export const time = z.codec(
	z.iso
		.datetime({
			offset: true,
			error: "Give a time with its offset, such as 2031-03-09T14:30:00Z. In an address, a plus sign is %2B",
		})
		.refine((text) => text >= "1970" && text < "9000", "Give a time in the years from 1970 to 8999"),
	z.number(),
	{ decode: (text) => Date.parse(text), encode: (instant) => new Date(instant).toISOString() },
);

/** The end of something that may have none, which is null outside. */
export const endTime = z.codec(time.in.nullable(), z.number(), {
	decode: (text) => (text === null ? NO_END : Date.parse(text)),
	encode: (instant) => (instant === NO_END ? null : time.encode(instant)),
});

export const id = z.int().min(1);

/** Up to a year. */
export const minutes = z.int().min(1).max(525_600);

/** Text of several lines. */
export function lines(most: number): z.ZodString {
	return z.string().trim().normalize().max(most);
}

/** One line of text. */
export function line(most = 100): z.ZodString {
	return lines(most).refine((text) => !/\p{Cc}/u.test(text), "Give one line, with no control characters");
}

/** What every list takes. */
export const paging = z.strictObject({
	page: z.int().min(1).max(1_000_000).default(1),
	perPage: z.int().min(1).max(500).default(50),
});

/** What a list that can be searched takes. */
export const searching = paging.extend({ q: line(200).default("").describe("Words to search for.") });

/** One page of things. */
export function pageOf<Item extends z.ZodType>(
	name: string,
	item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextPage: z.ZodNullable<z.ZodInt> }> {
	return named(name, z.object({ items: z.array(item), nextPage: z.int().nullable().describe("Null on the last.") }));
}

/** Fetches the page that a query asks for. One beyond the end is empty, where a page of the site would show the last. */
export function listed<Item>(
	{ page, perPage }: z.output<typeof paging>,
	fetch: (choice: PageChoice) => Paged<Item>,
): { items: Item[]; nextPage: number | null } {
	const paged = fetch({ number: page, size: perPage });
	return { items: paged.page === page ? paged.items : [], nextPage: paged.hasMore ? page + 1 : null };
}
