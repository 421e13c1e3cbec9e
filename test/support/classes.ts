import { department } from "./department.js";

/** The department, with Bob in its group too and a shorthand for blocks. */
export function classes(options = {}) {
	const site = department(options);
	site.admin().userGroups.setMember(site.group.id, site.bob.id, true);
	/** By default: two seats, today from 12:00 to 14:00. */
	const plan = (more = {}) => ({
		...{ name: "Optics lab", imageId: site.image.id, groupId: site.group.id, seats: 2, timeZone: "UTC" },
		recurrence: once("2031-03-03", "12:00", "14:00"),
		...more,
	});
	return {
		...site,
		plan,
		/** Tess asks for a block, and Ada approves it. */
		hold: (more?) => site.admin().blocks.approve(site.teacher().blocks.request(plan(more)).id),
		heldSeats: () => site.sql("select count(*) as n from block_seats")[0].n,
	};
}

export const once = (date, from, to) => ({ repeats: "list", dates: [{ date, from, to }] });

export const weekly = (first, last, weekdays, from = "09:00", to = "11:00") => ({
	...{ repeats: "weekly", first, last, weekdays },
	times: [{ from, to }],
});
