import { BlockFormPage } from "../../../templates/blocks/block-form-page.js";
import { PreviewPage } from "../../../templates/blocks/preview-page.js";
import type { FormState } from "../../../templates/components/form.js";
import type { BlockPlan } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { planOf, skipping } from "../../lab/blocks/plan.js";
import type { Staff } from "../../lab/manage/staff.js";
import { formWith } from "../../web/editing.js";
import { idQuery } from "../../web/fields.js";
import { type FailedForm, failedForm } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { pickers } from "../suggestions/picker.js";
import { type Draft, modes } from "./modes.js";
import { fieldsOf, planInput, type TypedPlan } from "./plan-input.js";

function formOf({ by, directory }: Staff, plan: BlockPlan): FormState {
	const image = by.rules.images.get(plan.imageId)?.prettyname ?? "";
	return formWith(fieldsOf({ ...plan, image, group: directory.labelOfUserGroup(plan.groupId) }));
}

/** Whoever changes a block may keep its image, even one that they could not pick. */
function lookedUp({ directory, blocks }: Staff, { image, group, ...rest }: TypedPlan, of: Draft["of"]): BlockPlan {
	const had = of && blocks.get(of.id);
	const imageId = had?.image === image ? had.imageId : directory.idOf("image", image, "image");
	return { ...rest, imageId, groupId: directory.userGroup(group, "group").id };
}

function formPage(context: UserContext, of: Draft["of"], form: FormState): Page {
	const { staff, offer, settings } = context;
	const block = of && staff.blocks.get(of.id);
	const title = block ? `Change ${block.name}` : staff.blocks.decides ? "Add a block" : "Request a block";
	const all = pickers(context);
	const ownGroups = (): string[] => staff.userGroups.list({}).items.map(({ name }) => name);
	const props = {
		...{ title, form, decides: staff.blocks.decides, mostSeats: settings.blocks.most_seats },
		back: block
			? { label: block.name, href: addressOf(modes.block, { id: block.id }) }
			: { label: "Blocks", href: addressOf(modes.blocks) },
		check: offer(modes.checkBlock, of),
		pickers: all,
		groupPickers: staff.blocks.decides ? all : { ...all, first: ownGroups },
	};
	return { title, body: <BlockFormPage {...props} /> };
}

/** To the lab, a single date is a list of one. In the form, it has fields of its own. */
function inFormsTerms(form: FailedForm): FormState {
	if (form.values.repeats !== "once") return form;
	return {
		...form,
		errors: form.errors.map((error) => (error.field === "dates" ? { ...error, field: "date" } : error)),
	};
}

/** If the plan is no longer valid at all, this is its form, with the reason. */
function previewPage(context: UserContext, { plan, of }: Draft, failed?: FailedForm): Page {
	const { staff, offer, time } = context;
	try {
		const preview = staff.blocks.preview(plan, of?.id);
		const misfits = preview.times.filter(({ obstacle }) => obstacle).map(({ date }) => date);
		const someFit = preview.times.some(({ date, skipped }) => !skipped && !misfits.includes(date));
		const props = {
			...{ preview, time, failed, isChange: of !== null, facts: staff.blocks.inWords(plan) },
			revise: offer(modes.reviseBlock, { plan, of }).href,
			save: someFit && offer(modes.saveBlock, { plan: skipping(plan, misfits), of }),
		};
		return { title: `Check ${plan.name}`, body: <PreviewPage {...props} /> };
	} catch (error) {
		if (!(error instanceof CarrelError)) throw error;
		const { values } = formOf(staff, plan);
		return { ...formPage(context, of, inFormsTerms({ ...failedForm({}, error), values })), error };
	}
}

export const newBlock = view(modes.newBlock, {
	show(context) {
		const { staff, time, settings } = context;
		const [group, ...others] = staff.userGroups.list({}).items.filter(({ everyone }) => !everyone);
		const theOnlyGroup = group && others.length === 0 && { group: group.name, seats: group.size || "" };
		const usual = { repeats: "weekly", timeZone: time.zone, releaseMinutes: settings.blocks.release_minutes };
		return formPage(context, null, formWith({ ...usual, ...theOnlyGroup }));
	},
});

export const changeBlock = view(modes.changeBlock, {
	input: idQuery,
	show(context) {
		const block = context.staff.blocks.live(context.input.id);
		const form = formOf(context.staff, block.pending ?? planOf(block));
		return formPage(context, { id: block.id, seen: block.snapshot }, form);
	},
});

export const checkBlock = action(modes.checkBlock, {
	input: planInput,
	run({ staff, data: of, input, offer }) {
		const plan = staff.blocks.check(lookedUp(staff, input, of), of ? staff.blocks.live(of.id) : undefined);
		return redirect(offer(modes.previewBlock, { plan, of }));
	},
	retry: (context, form) => formPage(context, context.data, inFormsTerms(form)),
});

export const previewBlock = view(modes.previewBlock, { show: (context) => previewPage(context, context.data) });

export const reviseBlock = view(modes.reviseBlock, {
	show: (context) => formPage(context, context.data.of, formOf(context.staff, context.data.plan)),
});

export const saveBlock = action(modes.saveBlock, {
	run({ staff, data: { plan, of } }) {
		const block = of ? staff.blocks.change(of.id, plan, of.seen) : staff.blocks.request(plan);
		const notice = block.pending ? "Sent for approval." : "Saved. The seats are held.";
		return redirect(modes.block, { query: { id: block.id }, notice });
	},
	retry(context, form) {
		const { plan, of } = context.data;
		// Once they are told of someone else's change, they may save over it.
		const isTold = of && form.error.code === "edit-conflict";
		return previewPage(
			context,
			{ plan, of: isTold ? { ...of, seen: context.staff.blocks.get(of.id).snapshot } : of },
			form,
		);
	},
});
