import type { LabCore } from "./core.js";

/** Saved choices of image and length. */
export class OneClicks {
	constructor(readonly core: LabCore) {}
}
