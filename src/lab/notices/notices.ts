import type { LabCore } from "../core.js";

/** What users are told: on pages, by mail and in their calendars. */
export class Notices {
	constructor(readonly core: LabCore) {}
}
