import type { User } from "../../../db/schema/index.js";
import { type Instant, NO_END, type Period } from "../../../time/clock.js";
import type { LocalTime } from "../../../time/words.js";
import type { LabCore } from "../../core.js";

/** The addresses that mail leads to, in full. */
export interface MailLinks {
	home: string;
	choices: string;
	block(id: number): string;
	invitation(key: string): string;
	passwordReset(key: string): string;
}

/** What a letter is written from. */
export interface Desk {
	core: LabCore;
	user: User;
	/** The present, in the recipient's zone. */
	time: LocalTime;
	/** When the news was new. */
	toldAt: Instant;
	links: MailLinks;
}

/** A letter without its greeting and its foot. Empty paragraphs are left out. */
export interface Draft {
	subject: string;
	paragraphs: (string | false | undefined)[];
}

/** A period with its date. Mail may be read on another day, so it never says "today". */
export function dated(time: LocalTime, { start, end }: Period): string {
	return `${time.stamp(start)}${end === NO_END ? ", with no end" : ` to ${time.moment(end, start)}`}`;
}
