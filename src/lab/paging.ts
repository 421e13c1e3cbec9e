import { inOrder } from "../collections.js";

export const ROWS_PER_PAGE = 25;

/** A page's number, from 1: alone for a page of the usual size. */
export type PageChoice = number | { number: number; size: number };

const sized = (choice: PageChoice, size: number): { number: number; size: number } =>
	typeof choice === "number" ? { number: choice, size } : choice;

/** What is asked of a list. */
export interface ListQuery {
	q?: string;
	page?: PageChoice;
	/** The key of a column, after a minus sign for descending order. */
	sort?: string | undefined;
}

/** One page of a longer list. */
export interface Paged<Item> {
	items: Item[];
	page: number;
	hasMore: boolean;
	/** Absent where counting would cost more than the page itself. */
	total?: number;
	pages?: number;
}

/** Cuts one page out of a list. A page beyond the end gives the last. */
export function pageOf<Item>(all: Item[], choice: PageChoice = 1, usualSize = ROWS_PER_PAGE): Paged<Item> {
	const { number: wanted, size } = sized(choice, usualSize);
	const pages = Math.max(1, Math.ceil(all.length / size));
	const page = Math.min(wanted, pages);
	return { items: all.slice((page - 1) * size, page * size), page, pages, hasMore: page < pages, total: all.length };
}

/** Fetches one page of a query, and one row more to learn whether there is another. */
export function fetchPage<Item>(
	query: { limit(count: number): { offset(count: number): { all(): Item[] } } },
	choice: PageChoice = 1,
): Paged<Item> {
	const { number: page, size } = sized(choice, ROWS_PER_PAGE);
	const rows = query
		.limit(size + 1)
		.offset((page - 1) * size)
		.all();
	return { items: rows.slice(0, size), page, hasMore: rows.length > size };
}

/** A page with each of its items turned into something else. */
export function mapPage<Item, Shown>(paged: Paged<Item>, show: (item: Item) => Shown): Paged<Shown> {
	return { ...paged, items: paged.items.map(show) };
}

/** The column that `sort` names among those that can be sorted by, or else the first. */
export function sortOrder<Column>(
	columns: Record<string, Column>,
	sort = "",
): { key: string; column: Column; descending: boolean } {
	const wanted = sort.replace(/^-/, "");
	const key = Object.hasOwn(columns, wanted) ? wanted : (Object.keys(columns)[0] as string);
	return { key, column: columns[key] as Column, descending: sort === `-${key}` };
}

/** Sorts a list that is in the rulebook, which keeps the result until something changes. */
export function sortedIn<Item>(
	memory: { answer<Answer>(question: string, compute: () => Answer): Answer },
	list: { name: string; items: Iterable<Item>; columns: Record<string, (item: Item) => string | number> },
	sort?: string,
): Item[] {
	const { key, column, descending } = sortOrder(list.columns, sort);
	return memory.answer(`${list.name} by ${key} ${descending}`, () =>
		[...list.items].sort((a, b) => inOrder(String(column(a)), String(column(b))) * (descending ? -1 : 1)),
	);
}
