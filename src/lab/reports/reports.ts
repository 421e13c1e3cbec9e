import type { Authority } from "../manage/authority.js";
import type { Directory } from "../manage/directory.js";

/** How the lab is doing, now and over time. */
export class Reports {
	constructor(
		readonly by: Authority,
		readonly directory: Directory,
	) {}
}
