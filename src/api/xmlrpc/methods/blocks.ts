import type { Block } from "../../../db/schema/index.js";
import { blockOfTime } from "../../../lab/blocks/block-computers.js";
import { AffiliatedGroups } from "../../../lab/manage/affiliated-groups.js";
import { type Instant, MINUTE, SECOND } from "../../../time/clock.js";
import { instantsAt } from "../../../time/zones.js";
import { type Call, coded, decline, type Method, success } from "../method.js";
import { idOf, numberOf, type Struct, textOf, type Value } from "../values.js";
import { reservableImage } from "./basics.js";
import { endOfTime } from "./times.js";

function checkDecides({ staff }: Call): void {
	if (!staff.blocks.decides) decline(34, "You may not manage blocks.");
}

/** An argument that is a reading of the site's wall clock. Of one that happens twice, the first counts. */
function localTimeArgument(call: Call, value: Value, code: number): Instant {
	const [, date = "", time = "", seconds] = /^(\S{10}) (\d\d:\d\d):([0-5]\d)$/.exec(textOf(value)) ?? [];
	const inUtc = Date.parse(`${date}T${time}Z`);
	const isReal = inUtc >= 0 && new Date(inUtc).toISOString().startsWith(`${date}T${time}`);
	const [minute = Infinity] = isReal ? instantsAt({ date, time }, call.settings.site.time_zone) : [];
	if (minute > endOfTime(call)) decline(code, "Write a local time before 2038, as YYYY-MM-DD HH:MM:SS.");
	return minute + Number(seconds) * SECOND;
}

function flagArgument(value: Value): boolean {
	const flag = numberOf(value);
	return flag === 0 || flag === 1 ? flag === 1 : decline(86, "ignoreprivileges is 0 or 1.");
}

function checkHasMembers({ staff }: Call, groupId: number | null): void {
	if (new AffiliatedGroups(staff).isEmpty(groupId)) decline(11, "The group has no members.");
}

/** How a time has fared, which had `before` seats and now has `seats`. */
function outcome({ clock, settings }: Call, block: Block, start: Instant, seats: number, before = 0): Struct {
	const counts = { allocated: seats, unallocated: block.seats - seats };
	const warning = (warningcode: number, warningmsg: string): Struct => ({ status: "warning", warningcode, warningmsg });
	if (seats === before) return { ...warning(14, "No seat could be held."), ...counts };
	const isSoon = start < clock.now() + settings.blocks.start_ahead_minutes * MINUTE;
	return isSoon ? { ...warning(13, "The seats may not be ready at the start."), ...counts } : success(counts);
}

/** Holding seats for a class. */
export const blockMethods: Record<string, Method> = {
	blockAllocation(call, imageId, startAt, endAt, count, group, ignorePrivileges = 0) {
		const { staff, settings } = call;
		checkDecides(call);
		const image = reservableImage(call, imageId);
		const period = { start: localTimeArgument(call, startAt, 4), end: localTimeArgument(call, endAt, 36) };
		if (period.end <= period.start) decline(36, "The end must be after the start.");
		const [seats, most] = [numberOf(count) ?? 0, settings.blocks.most_seats];
		if (seats < 1 || seats > most) decline(64, `A block has from 1 to ${most} seats.`);
		const groupId = new AffiliatedGroups(staff).withId(idOf(group))?.id ?? decline(67, "There is no such user group.");
		const anyComputer = flagArgument(ignorePrivileges);
		if (!anyComputer) checkHasMembers(call, groupId);

		const wanted = { name: `API ${textOf(startAt)}`, imageId: image.id, groupId, seats, anyComputer, ...period };
		const made = coded({ "in-the-past": 9, "invalid-input": 64 }, () => staff.blocks.allocate(wanted));
		return { ...outcome(call, made.block, period.start, made.seats), blockTimesid: made.timeId };
	},

	processBlockTime(call, value, ignorePrivileges = 0) {
		const { by, blocks } = call.staff;
		checkDecides(call);
		const id = numberOf(value) ?? decline(77, "A block time's id is a number.");
		const anyComputer = flagArgument(ignorePrivileges);
		const block = blockOfTime(by.db, id);
		const time = block && blocks.get(block.id).times.find((one) => one.id === id);
		if (!time) decline(8, "There is no such block time.");
		if (time.end <= call.clock.now()) decline(9, "That time is over.");
		if (by.rules.images.get(block.imageId)?.deletedAt !== null) decline(10, "The block's image has been deleted.");
		if (time.seats >= block.seats) return { status: "completed" };
		if (!anyComputer) checkHasMembers(call, block.groupId);

		const { seats } = coded({ gone: 8 }, () => blocks.topUp(id, { anyComputer }));
		return outcome(call, block, time.start, seats, time.seats);
	},
};
