import { z } from "zod";
import { permitted } from "../../web/access.js";
import { confirmed, edited } from "../../web/editing.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry, page, once } = workspace("maintenance", permitted("postNotices"));

const id = z.number();

export const modes = defineModes({
	maintenance: { ...entry, nav: "Notices" },

	maintenanceWindow: entry,
	newWindow: entry,
	addWindow: once,
	saveWindow: { ...once, data: edited },
	confirmDeleteWindow: { ...page, data: id },
	deleteWindow: { ...once, data: id },
	confirmClearWindow: { ...page, data: id },
	clearWindow: { ...once, data: confirmed },

	announcement: entry,
	newAnnouncement: entry,
	addAnnouncement: once,
	saveAnnouncement: { ...once, data: edited },
	confirmDeleteAnnouncement: { ...page, data: id },
	deleteAnnouncement: { ...once, data: id },
});
