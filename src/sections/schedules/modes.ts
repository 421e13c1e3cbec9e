import { z } from "zod";
import { those } from "../../web/access.js";
import { edited } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, once } = workspace(
	"schedules",
	those((user) => user.managesSome("schedule")),
);

export const modes = defineModes({
	schedules: { ...entry, nav: "Schedules" },
	schedule: entry,
	newSchedule: entry,
	addSchedule: once,
	saveSchedule: { ...once, data: edited },
	confirmDeleteSchedule: { ...page, data: z.number() },
	deleteSchedule: { ...once, data: z.number() },
});
