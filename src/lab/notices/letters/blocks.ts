import { and, eq, gt } from "drizzle-orm";
import { blocks, blockTimes } from "../../../db/schema/index.js";
import type { News } from "../../../notify/news.js";
import type { Period } from "../../../time/clock.js";
import { counted, type LocalTime } from "../../../time/words.js";
import { rulebookOf } from "../../rulebook.js";
import { type Desk, type Draft, dated } from "./draft.js";

const MOST_LISTED = 8;

/** News of a block as it stands now, unless the times that it is about have passed. */
export function aboutBlock(desk: Desk, news: Extract<News, { blockId: number }>): Draft | undefined {
	const { core, time, toldAt, links } = desk;
	const block = core.db.select().from(blocks).where(eq(blocks.id, news.blockId)).get();
	if (!block) return undefined;
	const { id, name, status, seats, imageId } = block;
	const sinceTold = and(eq(blockTimes.blockId, id), eq(blockTimes.skipped, false), gt(blockTimes.end, toldAt));
	const times = core.db.select().from(blockTimes).where(sinceTold).orderBy(blockTimes.start).all();
	const coming = times.filter(({ end }) => end > time.now);

	if (news.kind === "block cancelled" && news.only) {
		const { only } = news;
		if (only.end <= time.now || coming.some(({ start }) => start === only.start)) return undefined;
		return {
			subject: `${name} is cancelled on ${time.stamp(only.start)}`,
			paragraphs: [`No seats are held for ${name} from ${dated(time, only)}.`, news.reason, links.home],
		};
	}
	if (times.length > 0 && coming.length === 0) return undefined;
	if (news.kind === "block decided" && !news.approved) {
		const outcome = status === "accepted" ? "stays as it was" : "gets no seats";
		return {
			subject: `Your request for ${name} was refused`,
			paragraphs: [`Your request was refused, so ${name} ${outcome}.`, news.reason, links.block(id)],
		};
	}
	if (news.kind === "block cancelled" || (news.kind === "block moved" && coming.length === 0)) {
		return { subject: `${name} is cancelled`, paragraphs: [`No more seats are held for ${name}.`, links.home] };
	}
	if (status !== "accepted") return undefined;
	const list = listed(time, coming);
	if (news.kind === "block moved") {
		return { subject: `${name} has new times`, paragraphs: [`${name} now meets at these times:`, list, links.home] };
	}
	const held = `${counted(seats, "seat")} of ${rulebookOf(core.db).images.get(imageId)?.prettyname}`;
	return {
		subject: `Your request for ${name} was approved`,
		paragraphs: [`The lab holds ${held} for ${name} at these times:`, list, news.reason, links.block(id)],
	};
}

function listed(time: LocalTime, periods: Period[]): string {
	const lines = periods.slice(0, MOST_LISTED).map((period) => `- ${dated(time, period)}`);
	if (periods.length > MOST_LISTED) lines.push(`and ${periods.length - MOST_LISTED} more`);
	return lines.join("\n");
}
