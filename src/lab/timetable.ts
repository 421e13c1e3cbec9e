import type { LabCore } from "./core.js";

/** Free seats by day and week. */
export class Timetable {
	constructor(readonly core: LabCore) {}
}
