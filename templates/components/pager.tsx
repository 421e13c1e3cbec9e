import type { Html } from "../html.js";

interface PagerProps {
	page: number;
	pages: number;
	addressOfPage(page: number): string;
}

/** Links to the pages before and after, if there are any. */
export function Pager({ page, pages, addressOfPage }: PagerProps): Html | null {
	if (pages === 1) return null;
	return (
		<p class="row pager">
			{page > 1 && (
				<a class="button" rel="prev" href={addressOfPage(page - 1)}>
					Previous
				</a>
			)}
			<span class="hint">
				Page {page} of {pages}
			</span>
			{page < pages && (
				<a class="button" rel="next" href={addressOfPage(page + 1)}>
					Next
				</a>
			)}
		</p>
	);
}
