import { eq } from "drizzle-orm";
import { blocks, blockTimes } from "../../../db/schema/index.js";
import type { News } from "../../../notify/news.js";
import { counted } from "../../../time/words.js";
import { rulebookOf } from "../../rulebook.js";
import { type Desk, type Draft, dated } from "./draft.js";

const MOST_LISTED = 8;

/** News of a block as it stands now, unless the times that it is about have passed. */
export function aboutBlock(desk: Desk, news: Extract<News, { blockId: number }>): Draft | undefined {
	const { core, time, links } = desk;
	const block = core.db.select().from(blocks).where(eq(blocks.id, news.blockId)).get();
	const times = core.db
		.select()
		.from(blockTimes)
		.where(eq(blockTimes.blockId, news.blockId))
		.orderBy(blockTimes.start)
		.all();
	const ahead = times.filter(({ end }) => end > time.now);
	if (!block || (times.length > 0 && ahead.length === 0)) return undefined;
	const { name, status, seats, imageId } = block;
	const coming = ahead.filter(({ skipped }) => !skipped);
	const listed = coming.slice(0, MOST_LISTED).map((one) => `- ${dated(time, one)}`);
	const list = [...listed, ...(coming.length > MOST_LISTED ? [`and ${coming.length - MOST_LISTED} more`] : [])].join(
		"\n",
	);

	if (news.kind === "block cancelled") {
		const { only, reason } = news;
		if (!only) {
			return {
				subject: `${name} is cancelled`,
				paragraphs: [`No more seats are held for ${name}.`, reason, links.home],
			};
		}
		if (only.end <= time.now || coming.some(({ start }) => start === only.start)) return undefined;
		return {
			subject: `${name} is cancelled on ${time.stamp(only.start)}`,
			paragraphs: [`No seats are held for ${name} from ${dated(time, only)}.`, reason, links.home],
		};
	}
	if (news.kind === "block decided" && status === "rejected") {
		return {
			subject: `Your request for ${name} was refused`,
			paragraphs: [`The lab cannot hold the seats that you asked for, for ${name}.`, news.reason, links.home],
		};
	}
	if (status !== "accepted" || coming.length === 0) return undefined;
	if (news.kind === "block moved") {
		return { subject: `${name} has new times`, paragraphs: [`${name} now meets at these times:`, list, links.home] };
	}
	const held = `${counted(seats, "seat")} of ${rulebookOf(core.db).images.get(imageId)?.prettyname}`;
	return {
		subject: `Your request for ${name} was approved`,
		paragraphs: [`The lab holds ${held} for ${name} at these times:`, list, news.reason, links.home],
	};
}
