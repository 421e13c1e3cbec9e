import { permitted } from "../../web/access.js";
import { defineModes, workspace } from "../../web/modes.js";

const { entry } = workspace("reports", permitted("viewReports"), ["reports"]);

export const modes = defineModes({
	dashboard: { ...entry, nav: "Reports" },
	statistics: entry,
	exportStatistics: entry,
	breakdown: entry,
	exportBreakdown: entry,
});
