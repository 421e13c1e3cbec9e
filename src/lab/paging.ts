/** One page of a longer list. */
export interface Paged<Item> {
	items: Item[];
	/** From 1. */
	page: number;
	pages: number;
	total: number;
}

/** Cuts one page out of a list. A page beyond the end gives the last. */
export function pageOf<Item>(all: Item[], wanted: number, size: number): Paged<Item> {
	const pages = Math.max(1, Math.ceil(all.length / size));
	const page = Math.min(wanted, pages);
	return { items: all.slice((page - 1) * size, page * size), page, pages, total: all.length };
}
