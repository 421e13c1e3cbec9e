import { byId, inOrder, matching } from "../../collections.js";
import { affiliations, type Part, userGroups } from "../../db/schema/index.js";
import type { Authority } from "../manage/authority.js";
import { type ListQuery, mapPage, type Paged, pageOf, sortOrder } from "../paging.js";
import type { DayRange } from "./days.js";
import { type Figures, NOTHING } from "./figures.js";
import { figuresOf, ranked } from "./tallies.js";

/** One image, group or affiliation, over a range of days. */
export interface BreakdownRow extends Figures {
	id: number;
	name: string;
}

const ORDERS = {
	hours: "heldMs",
	name: "reservations",
	reservations: "reservations",
	peak: "peak",
	ready: "meanWait",
	"no-shows": "noShows",
	refused: "refused",
	full: "turnedAway",
} as const;

/** The names of a kind of subject, by id. A deleted image keeps its name, and a deleted group has none. */
export function namesOf({ db, rules }: Authority, part: Part): Map<number, string> {
	if (part === "image") return new Map([...rules.images].map(([id, { prettyname }]) => [id, prettyname]));
	const table = part === "group" ? userGroups : affiliations;
	return new Map(db.select({ id: table.id, name: table.name }).from(table).values() as [number, string][]);
}

/** One page of those that have any figure in a range. Only that page's figures are summed in full. */
export function breakdownOf(
	by: Authority,
	part: Part,
	range: DayRange,
	{ q = "", page, sort }: ListQuery,
	size?: number,
): Paged<BreakdownRow> {
	const names = namesOf(by, part);
	const nameOf = (id: number): string => names.get(id) ?? "";
	const { key, column, descending } = sortOrder(ORDERS, sort);
	const isWanted = matching(q);
	const ids = ranked(by.db, part, range, column).filter((id) => names.has(id) && isWanted(nameOf(id)));
	if (key === "name") ids.sort((a, b) => inOrder(nameOf(a), nameOf(b)));

	const shown = pageOf(descending ? ids.reverse() : ids, page, size);
	const figures = byId(figuresOf(by.db, part, range, shown.items));
	return mapPage(shown, (id) => ({ ...(figures.get(id) ?? NOTHING), id, name: nameOf(id) }));
}
