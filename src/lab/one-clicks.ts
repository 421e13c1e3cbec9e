import { and, count, eq, type SQL } from "drizzle-orm";
import { anyCase } from "../db/conditions.js";
import { write } from "../db/connection.js";
import { type Image, oneClicks, type User } from "../db/schema/index.js";
import { CarrelError } from "../errors/carrel-error.js";
import { duration } from "../time/words.js";
import { Booking } from "./booking/booking.js";
import type { LabCore } from "./core.js";
import { found } from "./manage/authority.js";
import { rulebookOf } from "./rulebook.js";

const MOST_PER_USER = 200;

export type OneClickDetails = Omit<typeof oneClicks.$inferSelect, "id" | "userId">;

export interface OneClick extends OneClickDetails {
	id: number;
	image: Image;
}

const ofUser = (user: User): SQL => eq(oneClicks.userId, user.id);

/** Saved choices of image and length. Each is its user's alone. */
export class OneClicks {
	constructor(private readonly core: LabCore) {}

	/** A user's, by name. */
	of(user: User): OneClick[] {
		const { db } = this.core;
		const rows = db.select().from(oneClicks).where(ofUser(user)).orderBy(anyCase(oneClicks.name)).all();
		const { images } = rulebookOf(db);
		return rows.map((row) => ({ ...row, image: found(images.get(row.imageId)) }));
	}

	get(user: User, id: number): OneClick {
		return found(this.of(user).find((oneClick) => oneClick.id === id));
	}

	/** Gives the new one's id. */
	add(user: User, details: OneClickDetails): number {
		const { db } = this.core;
		return write(db, () => {
			this.#check(user, details);
			if ((db.select({ all: count() }).from(oneClicks).where(ofUser(user)).get()?.all ?? 0) >= MOST_PER_USER) {
				throw new CarrelError("invalid-input", `You can save up to ${MOST_PER_USER}. Delete one first.`);
			}
			return db
				.insert(oneClicks)
				.values({ ...details, userId: user.id })
				.returning()
				.get().id;
		});
	}

	save(user: User, id: number, details: OneClickDetails): OneClick {
		const { db } = this.core;
		return write(db, () => {
			this.#check(user, details);
			db.update(oneClicks)
				.set(details)
				.where(and(eq(oneClicks.id, id), ofUser(user)))
				.run();
			return this.get(user, id);
		});
	}

	delete(user: User, id: number): void {
		const theirs = and(eq(oneClicks.id, id), ofUser(user));
		found(this.core.db.delete(oneClicks).where(theirs).returning().get());
	}

	#check(user: User, { imageId, name, minutes }: OneClickDetails): void {
		const most = new Booking(this.core, user, imageId).limits.initialMinutes;
		if (!/^[a-z\d .()-]{3,70}$/i.test(name)) {
			throw new CarrelError("invalid-input", "A name has 3 to 70 letters, digits, spaces or any of - . ( )");
		}
		if (minutes < 1 || minutes > most) throw new CarrelError("too-long", `It can last up to ${duration(most)}.`);
	}
}
