import { z } from "zod";
import type { RosterImport } from "../../lab/manage/roster-import.js";
import { HOUR } from "../../time/clock.js";
import { permitted, those } from "../../web/access.js";
import { confirmed, edited } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, action, once } = workspace(
	"groups",
	those(
		(user) =>
			user.holds("groupAdmin") ||
			user.managesGroup() ||
			(["image", "computer", "schedule"] as const).some((type) => user.managesSome(type)),
	),
);

const id = z.number();
/** A group, the rows of it that were shown, and the address of that view. */
const listed = z.object({ id, shown: z.array(z.number()), view: z.string() });
// A class list is personal data, and can be large, so it is not kept for the usual week.
const roster = z.custom<RosterImport & { groupId: number }>();

export const modes = defineModes({
	groups: { ...entry, nav: "Groups" },
	group: entry,
	addGroup: once,
	saveGroup: { ...once, data: edited },
	addMember: { ...action, data: id },
	removeMember: { ...action, data: listed },
	exportMembers: entry,
	inviteMembers: { ...action, data: id, access: permitted("manageUsers") },
	confirmDeleteGroup: { ...page, data: id },
	deleteGroup: { ...once, data: confirmed },

	roster: { ...page, data: id },
	readRoster: { ...action, data: id, upload: true },
	previewRoster: { ...page, data: roster, continuation: { duration: HOUR } },
	importRoster: {
		...once,
		data: z.object({ roster, fingerprint: z.string() }),
		continuation: { multicall: false, deleteFromSelf: false, repeatProtect: true, duration: HOUR },
	},

	resourceGroups: entry,
	resourceGroup: entry,
	addResourceGroup: once,
	saveResourceGroup: { ...once, data: edited },
	addResource: { ...action, data: id },
	removeResource: { ...action, data: listed },
	map: { ...action, data: id },
	unmap: { ...action, data: listed },
	confirmDeleteResourceGroup: { ...page, data: id },
	deleteResourceGroup: { ...once, data: confirmed },
});
