import type { Site } from "../site.js";
import { addDays, wallTimeAt } from "../time/zones.js";
import type { College } from "./college.js";

/** The teacher's request for the last of these is left for the admin to decide. */
const CLASSES = [
	{ weekdays: [1, 3], times: [{ from: "09:00", to: "11:00" }], seats: 20 },
	{ weekdays: [2, 4], times: [{ from: "14:00", to: "16:00" }], seats: 24 },
	{ weekdays: [5], times: [{ from: "10:00", to: "12:00" }], seats: 16 },
];

/** Gives each course a weekly block for the next ten weeks. */
export function addClasses({ lab, clock, settings }: Site, { cast, courses }: College): void {
	const timeZone = settings.site.time_zone;
	const first = addDays(wallTimeAt(clock.now(), timeZone).date, 1);
	for (const [index, { seats, ...pattern }] of CLASSES.entries()) {
		const { group, image } = courses[index] as College["courses"][number];
		const recurrence = { repeats: "weekly", first, last: addDays(first, 69), ...pattern } as const;
		const plan = { name: `${group.name} lab`, imageId: image.id, groupId: group.id, seats, timeZone, recurrence };
		const { id } = lab.as(cast.teacher).blocks.request(plan);
		if (index < CLASSES.length - 1) lab.as(cast.admin).blocks.approve(id);
	}
}
