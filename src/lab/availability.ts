import { matching } from "../collections.js";
import type { Image, User } from "../db/schema/index.js";
import { type Instant, MINUTE, type Period, periodOf } from "../time/clock.js";
import { Booking, type Outlook } from "./booking/booking.js";
import { Eligibility } from "./booking/eligibility.js";
import { type Authority, found, insist } from "./manage/authority.js";
import { type ListQuery, type Paged, pageOf } from "./paging.js";

/** A row of equally long periods. Their starts lie `stepMinutes` apart. */
export interface SlotQuery {
	start?: Instant | undefined;
	minutes?: number | undefined;
	count: number;
	stepMinutes?: number | undefined;
}

export interface Availability {
	usualMinutes: number;
	/** Infinity for someone who has no limit. */
	maxMinutes: number;
	slots: (Period & Outlook)[];
}

/** The images that someone may reserve. They are by name, so that a booking made between two pages moves none. */
export function reservableImages({ rights }: Authority, { q = "", page }: ListQuery): Paged<Image> {
	const matches = matching(q);
	const wanted = (image: Image): boolean =>
		matches(`${image.prettyname} ${image.name} ${image.description} ${image.os}`);
	return pageOf(new Eligibility(rights).images().filter(wanted), page);
}

/** An image that someone may reserve or edit. */
export function visibleImage(by: Authority, id: number): Image {
	const image = by.rules.images.get(id);
	const live = found(image?.deletedAt === null ? image : undefined);
	insist(new Eligibility(by.rights).mayReserve(live) || by.edits("image")(live));
	return live;
}

/** How many seats of an image a user could get in each of some periods: by default now, for the usual length. */
export function availabilityOf({ core }: Authority, user: User, imageId: number, query: SlotQuery): Availability {
	const booking = new Booking(core, user, imageId);
	const { start = core.clock.now(), minutes = booking.usualMinutes, count, stepMinutes = minutes } = query;
	const slot = (index: number): Period => periodOf(start + index * stepMinutes * MINUTE, minutes);
	const survey = booking.survey({ start, end: slot(count - 1).end });
	const outlook = (period: Period): Outlook => {
		const { free, obstacle } = survey(period);
		if (period.end <= core.clock.now()) return { free: 0, obstacle: "in-the-past" };
		return { free, obstacle: minutes > booking.limits.initialMinutes ? "too-long" : obstacle };
	};
	return {
		usualMinutes: booking.usualMinutes,
		maxMinutes: booking.limits.initialMinutes,
		slots: Array.from({ length: count }, (_, index) => ({ ...slot(index), ...outlook(slot(index)) })),
	};
}
