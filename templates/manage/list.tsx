import type { Child, PropsWithChildren } from "hono/jsx";
import type { Paged } from "../../src/lab/paging.js";
import { Pager } from "../components/pager.js";
import type { Html } from "../html.js";

type Query = Record<string, string | number | undefined>;

/** A list's search, order and filters, which are all in its address. */
export interface ListState {
	path: string;
	query: Query;
	/** The address of the list with some of those changed, from its first page unless one is named. */
	address(changes: Query): string;
}

export interface Column<Row> {
	title: string;
	cell(row: Row): Child;
	/** The key by which the list can be sorted on this column. */
	sort?: string;
	/** "number" aligns it right; "control" also hides its title from sight; "minor" is left out on a phone. */
	kind?: "number" | "control" | "minor";
}

interface TableProps<Row> {
	label: string;
	rows: Row[];
	columns: (Column<NoInfer<Row>> | false)[];
	/** What to say, and to do next, when there are no rows. */
	empty: Child;
	list?: ListState;
	/** For wordy rows: on a phone, each cell gets a line of its own. */
	wordy?: boolean;
}

/** A search box that keeps the list's other settings. With htmx, the list follows as one types. */
export function Search({ list, label, children }: PropsWithChildren<{ list: ListState; label: string }>): Html {
	const { q, ...kept } = list.query;
	return (
		<search class="row spread" aria-label={label}>
			<form
				class="row search"
				action={list.path}
				hx-get={list.path}
				hx-trigger="submit, input delay:250ms"
				hx-replace-url="true"
			>
				{Object.entries(kept).map(
					([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />,
				)}
				<input id="search" type="search" name="q" value={q} aria-label={label} placeholder={label} maxlength={200} />
				<button type="submit" class="without-scripts">
					Search
				</button>
			</form>
			{children}
		</search>
	);
}

/** Rows in columns. With a `list`, titles are links that sort. */
export function Table<Row>({ label, rows, empty, list, ...props }: TableProps<Row>): Html {
	if (rows.length === 0) return <p class="empty">{list?.query.q ? `Nothing matches “${list.query.q}”.` : empty}</p>;
	const columns = props.columns.filter((column) => column !== false);
	const order = String(list?.query.sort ?? columns.find((column) => column.sort)?.sort);
	return (
		<Scroller label={label}>
			<table class={props.wordy ? "wordy" : undefined}>
				<thead>
					<tr>
						{columns.map(({ title, sort, kind }) => (
							<th
								scope="col"
								class={kind}
								aria-sort={order === sort ? "ascending" : order === `-${sort}` ? "descending" : undefined}
							>
								{sort && list ? (
									<a href={list.address({ sort: order === sort ? `-${sort}` : sort })}>{title}</a>
								) : (
									<span class={kind === "control" ? "unseen" : undefined}>{title}</span>
								)}
							</th>
						))}
					</tr>
				</thead>
				<tbody>
					{rows.map((row) => (
						<tr>
							{columns.map(({ cell, kind }) => (
								<td class={kind}>{cell(row)}</td>
							))}
						</tr>
					))}
				</tbody>
			</table>
		</Scroller>
	);
}

/** Lets something wide scroll sideways, by keyboard too. */
export function Scroller({ label, children }: PropsWithChildren<{ label: string }>): Html {
	return (
		<section class="scroller" aria-label={label} tabindex={0}>
			{children}
		</section>
	);
}

/** One page of a list, with links to the others. */
export function List<Row>({
	page,
	list,
	...table
}: Omit<TableProps<Row>, "rows"> & { page: Paged<Row>; list: ListState }): Html {
	return (
		<div class="stack">
			<Table {...table} rows={page.items} list={list} />
			<Pager {...page} addressOfPage={(number) => list.address({ page: number })} />
		</div>
	);
}

/** A button in a row of a table that lies within a form. */
export function RowButton({ row, of, children }: PropsWithChildren<{ row: number; of: string }>): Html {
	return (
		<button type="submit" class="small" name="row" value={row} aria-label={`${children} ${of}`}>
			{children}
		</button>
	);
}
