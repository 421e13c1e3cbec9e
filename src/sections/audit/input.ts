import { z } from "zod";
import { SUBJECT_TYPES } from "../../db/schema/index.js";
import { line, listQuery } from "../../web/fields.js";

const orNothing = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> =>
	z.preprocess((typed) => typed || undefined, schema.optional());

const date = orNothing(z.iso.date("Enter a real date, such as 2031-03-09"));

export const auditQuery = listQuery.extend({
	who: line("Who", 200),
	type: orNothing(z.enum(SUBJECT_TYPES)),
	from: date,
	to: date,
});
