import { BlockPage } from "../../../templates/blocks/block-page.js";
import { BlocksPage } from "../../../templates/blocks/blocks-page.js";
import type { FormState } from "../../../templates/components/form.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { ManagedBlock } from "../../lab/blocks/block-records.js";
import type { Preview } from "../../lab/blocks/blocks.js";
import { planOf } from "../../lab/blocks/plan.js";
import { found } from "../../lab/manage/authority.js";
import { counted, dayInWords } from "../../time/words.js";
import { listState } from "../../web/editing.js";
import { idQuery, rowInput } from "../../web/fields.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { blocksQuery, decisionInput } from "./input.js";
import { modes } from "./modes.js";

const pageOf = (id: number): string => addressOf(modes.block, { id });
const classroomOf = (id: number): string => addressOf(modes.classroom, { id });

/** How a request would fare now, or why it could not be approved at all. */
function outlookOf({ staff }: UserContext, { id, pending }: ManagedBlock): Preview | CarrelError | undefined {
	try {
		return pending && staff.blocks.decides ? staff.blocks.preview(pending, id) : undefined;
	} catch (error) {
		if (error instanceof CarrelError) return error;
		throw error;
	}
}

function blockPage(context: UserContext, id: number, form?: FormState): Page {
	const { staff, offer, time } = context;
	const block = staff.blocks.get(id);
	const outlook = outlookOf(context, block);
	const tried = outlook instanceof CarrelError ? [] : (outlook?.times ?? []);
	const misfits = tried.filter(({ obstacle }) => obstacle).map(({ date }) => date);
	const offered = { id, times: block.times.map((one) => one.id) };
	const props = {
		...{ block, time, form, classroomOf },
		facts: staff.blocks.inWords(planOf(block)),
		back: { label: "Blocks", href: addressOf(modes.blocks) },
		decision: outlook && { outlook, offer: offer(modes.decideBlock, { id, seen: block.snapshot, misfits }) },
		offers: block.isLive
			? {
					change: addressOf(modes.changeBlock, { id }),
					cancel: offer(modes.confirmCancelBlock, id).href,
					skip: offer(modes.confirmSkipDate, offered),
					topUp: offer(modes.topUpBlock, offered),
				}
			: undefined,
	};
	return { title: block.name, body: <BlockPage {...props} /> };
}

export const blocks = view(modes.blocks, {
	input: blocksQuery,
	show({ staff, input, time }) {
		const props = {
			blocks: staff.blocks.list({ ...input, show: input.show ?? "current" }),
			list: listState(modes.blocks, input),
			waiting: staff.blocks.waiting(),
			running: staff.blocks.classrooms.running(),
			decides: staff.blocks.decides,
			add: addressOf(modes.newBlock),
		};
		return { title: "Blocks", body: <BlocksPage {...props} {...{ time, pageOf, classroomOf }} /> };
	},
});

export const block = view(modes.block, { input: idQuery, show: (context) => blockPage(context, context.input.id) });

export const decideBlock = action(modes.decideBlock, {
	input: decisionInput,
	run({ staff, data: { id, seen, misfits }, input: { verdict, reason } }) {
		if (verdict === "refuse") staff.blocks.refuse(id, reason, seen);
		else staff.blocks.approve(id, { reason, seen, skipping: misfits });
		return { location: pageOf(id), notice: verdict === "refuse" ? "Refused." : "Approved. The seats are held." };
	},
	retry: (context, form) => blockPage(context, context.data.id, form),
});

export const confirmSkipDate = view(modes.confirmSkipDate, {
	input: rowInput,
	show({ staff, data, input, offer }) {
		const { id, name, times, status } = staff.blocks.live(data.id);
		const { date } = found(times.find((time) => time.id === oneOf(data.times, input.row)));
		const title = `Skip ${dayInWords(date)} of ${name}?`;
		const consequences =
			status === "accepted"
				? ["Its seats go back to everyone.", "Members are told, and their reservations for it are cancelled."]
				: ["That date is left out of the request."];
		const props = { title, consequences, back: pageOf(id), offer: offer(modes.skipDate, { id, date }) };
		return { title, body: <Confirmation {...props} verb="Skip this date" /> };
	},
});

export const skipDate = action(modes.skipDate, {
	run({ staff, data: { id, date } }) {
		staff.blocks.skip(id, date);
		return { location: pageOf(id), notice: `${dayInWords(date)} is skipped.` };
	},
});

export const topUpBlock = action(modes.topUpBlock, {
	input: rowInput,
	run({ staff, data, input }) {
		const { block, seats } = staff.blocks.topUp(oneOf(data.times, input.row));
		const notice =
			seats < block.seats ? `It has ${seats} of ${block.seats} seats. No more are free.` : "It has all its seats.";
		return { location: pageOf(data.id), notice };
	},
});

export const confirmCancelBlock = view(modes.confirmCancelBlock, {
	show({ staff, data: id, offer, time }) {
		const { name, times, status } = staff.blocks.live(id);
		const coming = times.filter(({ skipped, end }) => !skipped && end > time.now);
		const title = `Cancel ${name}?`;
		const held = [
			`The seats for ${counted(coming.length, "time")} go back to everyone.`,
			"Members are told, and their reservations for it are cancelled. Anyone who is at work keeps their seat.",
		];
		const consequences = status === "accepted" ? held : ["The request is withdrawn."];
		const props = { title, consequences, back: pageOf(id), offer: offer(modes.cancelBlock, id) };
		return { title, body: <Confirmation {...props} verb="Cancel the block" stay="Keep it" /> };
	},
});

export const cancelBlock = action(modes.cancelBlock, {
	run({ staff, data: id }) {
		staff.blocks.cancel(id);
		return { location: pageOf(id), notice: "The block is cancelled." };
	},
});
