import type { Route, Topic } from "./route.js";
import { allReservations } from "./routes/all-reservations.js";
import { blocks } from "./routes/blocks.js";
import { computers } from "./routes/computers.js";
import { groups } from "./routes/groups.js";
import { images } from "./routes/images.js";
import { reservations } from "./routes/reservations.js";
import { users } from "./routes/users.js";
import { waitlist } from "./routes/waitlist.js";

/** The whole API, in the order of its reference. */
export const topics: Topic[] = [images, reservations, waitlist, allReservations, blocks, groups, computers, users];

/** Every route. */
export const routes: Route[] = topics.flatMap((topic) => topic.routes);

const patterns = routes.map((route) => ({
	route,
	pattern: new RegExp(`^${route.path.replace(/\{(\w+)\}/g, "(?<$1>\\d{1,15})")}$`),
}));

/** The routes that have a path, each with the ids that the path holds. */
export function routesAt(path: string): { route: Route; method: string; ids: Record<string, number> }[] {
	return patterns.flatMap(({ route, pattern }) => {
		const match = pattern.exec(path);
		const ids = Object.entries(match?.groups ?? {}).map(([name, digits]) => [name, Number(digits)]);
		return match ? { route, method: route.method, ids: Object.fromEntries(ids) } : [];
	});
}
