import type { Authority } from "../manage/authority.js";
import type { Directory } from "../manage/directory.js";

/** Seats that are held for classes. */
export class Blocks {
	constructor(
		readonly by: Authority,
		readonly directory: Directory,
	) {}
}
