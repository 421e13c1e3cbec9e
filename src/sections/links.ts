import type { Links } from "../../templates/manage/links.js";
import { addressOf } from "../web/modes.js";
import { modes as computers } from "./computers/modes.js";
import { modes as groups } from "./groups/modes.js";
import { modes as images } from "./images/modes.js";
import { modes as privileges } from "./privileges/modes.js";
import { modes as schedules } from "./schedules/modes.js";
import { modes as users } from "./users/modes.js";

/** The addresses of the pages that staff sections lead to in each other. */
export const links: Links = {
	user: (id) => addressOf(users.user, { id }),
	userGroup: (id) => addressOf(groups.group, { id }),
	resourceGroup: (id) => addressOf(groups.resourceGroup, { id }),
	image: (id) => addressOf(images.image, { id }),
	computer: (id) => addressOf(computers.computer, { id }),
	schedule: (id) => addressOf(schedules.schedule, { id }),
	node: (node) => addressOf(privileges.privileges, { node }),
	publish: (filled) => addressOf(privileges.publish, filled),
	explain: (filled) => addressOf(privileges.explain, filled),
};
