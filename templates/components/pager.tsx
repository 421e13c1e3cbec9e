import type { Html } from "../html.js";

interface PagerProps {
	page: number;
	hasMore: boolean;
	/** Absent where the list was not counted. */
	pages?: number | undefined;
	addressOfPage(page: number): string;
}

/** Links to the pages before and after, if there are any. */
export function Pager({ page, pages, hasMore, addressOfPage }: PagerProps): Html | null {
	if (page === 1 && !hasMore) return null;
	return (
		<p class="row pager">
			{page > 1 && (
				<a class="button" rel="prev" href={addressOfPage(page - 1)}>
					Previous
				</a>
			)}
			<span class="hint">
				Page {page}
				{pages && ` of ${pages}`}
			</span>
			{hasMore && (
				<a class="button" rel="next" href={addressOfPage(page + 1)}>
					Next
				</a>
			)}
		</p>
	);
}
