import { placeholders } from "../../db/conditions.js";
import { prepared, write } from "../../db/connection.js";
import { refusals } from "../../db/schema/index.js";
import type { LabCore } from "../core.js";
import { rulebookOf } from "../rulebook.js";
import type { Refusal } from "./refusal.js";

/** More than this many wait only if the database cannot be written, and then the statistics matter least. */
const MOST_WAITING = 10_000;

const insertion = prepared((db) => db.insert(refusals).values(placeholders("at", "userId", "imageId", "reason")));

/** Records refusals for the statistics. Each rolls its own transaction back, so they are saved a moment later. */
export class RefusalLog {
	#waiting: (typeof refusals.$inferInsert)[] = [];

	constructor(private readonly core: LabCore) {}

	note(userId: number, imageId: number, { code }: Refusal): void {
		if (this.#waiting.length >= MOST_WAITING || !rulebookOf(this.core.db).images.has(imageId)) return;
		this.#waiting.push({ at: this.core.clock.now(), userId, imageId, reason: code });
	}

	save(): void {
		const { db } = this.core;
		const rows = this.#waiting.splice(0);
		if (rows.length > 0) write(db, () => rows.map((row) => insertion(db).run(row)));
	}
}
