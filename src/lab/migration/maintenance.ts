import { maintenanceWindows } from "../../db/schema/index.js";
import { plainText } from "../../importers/vcl/text.js";
import { insertAll, type Migration } from "./migration.js";

/** Brings the site's maintenance windows. */
export function bringMaintenance({ db, dump, report, instant }: Migration): void {
	const rows = dump.rows("sitemaintenance").flatMap((window) => {
		const [start, end] = [instant(window.start), instant(window.end)];
		if (start === null || end === null || end <= start)
			return report.leave("Maintenance with no period", window.reason);
		const [message, letsRun] = [plainText(window.usermessage), window.allowreservations !== 0];
		return [{ id: window.id, start, end, message, announceHours: window.informhoursahead, letsRun }];
	});
	report.count("maintenance windows", insertAll(db, maintenanceWindows, rows));
}
