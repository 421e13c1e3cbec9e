import type { Image } from "../../db/schema/index.js";
import type { Period } from "../../time/clock.js";
import type { Machine } from "../rulebook.js";
import type { Calendar } from "./calendar.js";
import type { Eligibility } from "./eligibility.js";

/** One machine of a reservation, and the computers that its user could have it on. */
export interface Part {
	image: Image;
	computers: Machine[];
}

/** The machines that make up an image: its own first, then any further ones. */
export function partsOf(eligibility: Eligibility, image: Image): [Part, ...Part[]] {
	const part = (one: Image): Part => ({
		image: one,
		computers: one === image || one.deletedAt === null ? eligibility.computersFor(one) : [],
	});
	const further = image.partIds.flatMap((id) => eligibility.rights.rules.images.get(id) ?? []);
	return [part(image), ...further.map(part)];
}

/** How many more reservations the caps of these images allow. */
export function roomUnderCaps(calendar: Calendar, parts: Part[], period: Period): number {
	const copies = (image: Image): number => parts.filter((part) => part.image === image).length;
	return Math.min(...parts.map(({ image }) => Math.floor(calendar.roomUnderCap(image, period) / copies(image))));
}

/** How many reservations fit on free computers, with nobody moved. */
export function vacancies(calendar: Calendar, parts: Part[], period: Period): number {
	const free = parts.map(({ computers }) => calendar.free(computers, period));
	return Math.min(free.length === 1 ? (free[0]?.length ?? 0) : wholeSets(free), roomUnderCaps(calendar, parts, period));
}

/** How often each list can give a computer that no other has given. The shortest list chooses first. */
function wholeSets(lists: Machine[][]): number {
	const taken = new Set<Machine>();
	const take = (list: Machine[]): boolean => list.some((computer) => !taken.has(computer) && taken.add(computer));
	const scarceFirst = lists.toSorted((a, b) => a.length - b.length);
	let sets = 0;
	while (scarceFirst.every(take)) sets++;
	return sets;
}
