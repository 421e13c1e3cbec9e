import type { Environment } from "../../src/lab/environments.js";
import type { Paged } from "../../src/lab/paging.js";
import { Icon } from "../components/icon.js";
import { Pager } from "../components/pager.js";
import type { Html } from "../html.js";

interface ChooserProps {
	environments: Paged<Environment>;
	search: string;
	address(query: Record<string, string | number>): string;
}

/** Asks which environment's timetable is wanted. */
export function ChooserPage({ environments, search, address }: ChooserProps): Html {
	return (
		<div class="stack">
			<div class="row spread">
				<div>
					<h1>Timetable</h1>
					<p class="hint">Choose an environment to see when its seats are free.</p>
				</div>
				{(search !== "" || environments.pages !== 1) && (
					<search>
						<form class="row" action={address({})}>
							<input type="search" name="q" value={search} aria-label="Search environments" maxlength={200} />
							<button type="submit">Search</button>
						</form>
					</search>
				)}
			</div>
			{environments.items.length === 0 ? (
				<p class="empty">
					{search ? `Nothing matches “${search}”.` : "There is nothing for you to reserve yet. Ask your teacher."}
				</p>
			) : (
				<ul class="cards">
					{environments.items.map(({ image, free }) => (
						<li class="panel titled chosen-by-link">
							<Icon name={image.icon} />
							<div>
								<h2>
									<a href={address({ image: image.id })}>{image.prettyname}</a>
								</h2>
								<p class="hint">{free} free now</p>
							</div>
						</li>
					))}
				</ul>
			)}
			<Pager {...environments} addressOfPage={(page) => address({ q: search, page })} />
		</div>
	);
}
