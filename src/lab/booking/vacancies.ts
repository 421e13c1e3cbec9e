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

/** How many more reservations of all these parts the cap of one of their images allows. */
function roomUnderCapOf(image: Image, calendar: Calendar, parts: Part[], period: Period): number {
	const copies = parts.filter((part) => part.image === image).length;
	return Math.floor(calendar.roomUnderCap(image, period) / copies);
}

/** The image, if any, whose cap rules out another reservation of these parts. */
export function imageAtCap(calendar: Calendar, parts: Part[], period: Period): Image | undefined {
	return parts.find(({ image }) => roomUnderCapOf(image, calendar, parts, period) === 0)?.image;
}

/** How many reservations fit on free computers, with nobody moved. */
export function vacancies(calendar: Calendar, parts: Part[], period: Period): number {
	const free = parts.map(({ computers }) => calendar.free(computers, period));
	const underCaps = parts.map(({ image }) => roomUnderCapOf(image, calendar, parts, period));
	return Math.min(free.length === 1 ? (free[0]?.length ?? 0) : wholeSets(free), ...underCaps);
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
