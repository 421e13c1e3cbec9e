import { and, type Placeholder, type SQL, type SQLWrapper, sql } from "drizzle-orm";

/** Like `IN`, for a list of any length: it travels as one parameter. */
export function among(column: SQLWrapper, values: Iterable<number | string>): SQL {
	return sql`${column} in (select value from json_each(${JSON.stringify([...values])}))`;
}

/** Whether a column holds every word of a search. Unlike with `LIKE`, no character is special. */
export function holdsWords(column: SQLWrapper, search = ""): SQL | undefined {
	const words = search.split(/\s+/).filter(Boolean);
	// SQLite's own lower() knows only ASCII, and is much faster.
	const lowered = (word: string): SQL =>
		/^[ -~]*$/.test(word) ? sql`lower(${column})` : sql`lower_unicode(${column})`;
	return and(...words.map((word) => sql`instr(${lowered(word)}, ${word.toLowerCase()}) > 0`));
}

/** Whether a column names a user who has a word starting with each word of a search, among the first `most`. */
export function userMatches(userId: SQLWrapper, search = "", most = -1): SQL | undefined {
	if (search === "") return undefined;
	// Only letters and digits go in, so nothing is read as the index's own syntax.
	const words = search.normalize("NFC").match(/[\p{L}\p{N}]+/gu) ?? [];
	if (words.length === 0) return sql`false`;
	const query = words.map((word) => `"${word}"*`).join(" ");
	return sql`${userId} in (select rowid from user_search where user_search match ${query} limit ${most})`;
}

/** A column compared and ordered regardless of case. */
export function anyCase(column: SQLWrapper): SQL {
	return sql`${column} collate nocase`;
}

/** The values of a prepared insert: a placeholder for each of these columns, under its own name. */
export function placeholders<Name extends string>(...names: Name[]): Record<Name, Placeholder> {
	return Object.fromEntries(names.map((name) => [name, sql.placeholder(name)])) as Record<string, Placeholder>;
}

/** A limit for a prepared query. SQLite would plan the query again each time that a limit is bound to it. */
export function fixed(count: number): Placeholder {
	return sql.raw(String(count)) as unknown as Placeholder;
}
