import type { Authority } from "../manage/authority.js";
import type { Directory } from "../manage/directory.js";

/** Maintenance windows and announcements. */
export class Maintenance {
	constructor(
		readonly by: Authority,
		readonly directory: Directory,
	) {}
}
