import type { Settings } from "../../config/settings.js";
import type { Image, User } from "../../db/schema/index.js";
import type { Rights } from "../privileges/rights.js";

export interface Limits {
	/** The longest reservation when it is made. */
	initialMinutes: number;
	/** The longest after extensions. */
	totalMinutes: number;
	extensionMinutes: number;
	atOnce: number;
	weeklyHours: number;
}

export const ANY_LENGTH = { initialMinutes: Infinity, totalMinutes: Infinity, extensionMinutes: Infinity };

/** Each limit is the largest that one of the user's groups sets, or the site's if none does. An image may lower it. */
export function limitsFor({ groups }: Rights, image: Pick<Image, "maxMinutes">, site: Settings["limits"]): Limits {
	const largest = (limit: keyof Limits, fallback: number): number => {
		const set = groups.flatMap((group) => group[limit] ?? []);
		return set.length > 0 ? Math.max(...set) : fallback;
	};
	const cap = image.maxMinutes || Infinity;
	return {
		initialMinutes: Math.min(cap, largest("initialMinutes", site.initial_minutes)),
		totalMinutes: Math.min(cap, largest("totalMinutes", site.total_minutes)),
		extensionMinutes: largest("extensionMinutes", site.extension_minutes),
		atOnce: Math.max(1, largest("atOnce", site.at_once)),
		weeklyHours: largest("weeklyHours", site.weekly_hours ?? Infinity),
	};
}

/** Whether an end that a user names is free of their limits on length. */
export function mayNameAnyEnd({ groups }: Rights): boolean {
	return groups.some(({ permissions }) => permissions.includes("anyLength"));
}

/** Whether a user may reserve servers. */
export function mayRunServers({ adminLevel }: Pick<User, "adminLevel">, rights: Rights): boolean {
	return adminLevel !== "none" || rights.holds("serverCheckOut");
}

/** The length of a reservation for which none is chosen. */
export function usualMinutes({ reservations }: Settings, limits: Limits): number {
	return Math.min(reservations.default_minutes, limits.initialMinutes);
}

const ROUND_LENGTHS = [15, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1440, 2880, 4320, 10_080, 20_160, 40_320];

/** Lengths to choose from, in minutes: the round ones up to `most`, `most` itself, and any in `also` that fit. */
export function lengthsUpTo(most: number, ...also: number[]): number[] {
	const lengths = new Set(
		[...ROUND_LENGTHS, ...also, most].filter((minutes) => minutes > 0 && minutes <= most && minutes < Infinity),
	);
	return [...lengths].sort((a, b) => a - b);
}
