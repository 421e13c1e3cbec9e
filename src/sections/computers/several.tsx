import type { FormState } from "../../../templates/components/form.js";
import { MovePage } from "../../../templates/computers/move-page.js";
import { ChangeSeveralPage, StrandedPage } from "../../../templates/computers/several-pages.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { canBeBuilt, sourceField } from "../../lab/manage/computer-move.js";
import { counted } from "../../time/words.js";
import { editor, type Failures } from "../../web/editing.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { pickers } from "../suggestions/picker.js";
import { changesInput, choiceInput, moveInput, strandedQuery } from "./input.js";
import { modes } from "./modes.js";
import { afterChange, back } from "./outcome.js";

function changePage(context: UserContext, ids: number[], failures: Failures = {}): Page {
	const { computers } = context.staff;
	const { form, basis } = editor({}, computers.fingerprints(ids), failures);
	const props = { form, back, names: Object.keys(basis.seen), ...computers.choices(), pickers: pickers(context) };
	return {
		title: "Change computers",
		body: <ChangeSeveralPage {...props} offer={context.offer(modes.changeComputers, { ids, ...basis })} />,
	};
}

function movePage({ staff, offer }: UserContext, ids: number[], failures: Failures = {}): Page {
	const { computers } = staff;
	const { form, basis } = editor({}, computers.fingerprints(ids), failures);
	const all = computers.moving.imagesOn(ids);
	const served = all.filter(canBeBuilt);
	const staying = all.filter((image) => !canBeBuilt(image)).map(({ prettyname }) => prettyname);
	const images = served.map(({ id, prettyname }) => ({ field: sourceField(id), prettyname }));
	const props = { form, back, images, staying, names: Object.keys(basis.seen), hosts: computers.choices().hosts };
	const data = { ids, imageIds: served.map(({ id }) => id), ...basis };
	return { title: "Move computers", body: <MovePage {...props} offer={offer(modes.moveComputers, data)} /> };
}

function confirmation({ staff, offer }: UserContext, ids: number[], of: "reload" | "delete", failed?: FormState): Page {
	const [first] = staff.computers.several(ids);
	const verb = of === "reload" ? "Reload" : "Delete";
	const title = `${verb} ${ids.length === 1 ? first?.name : counted(ids.length, "computer")}?`;
	const seen = staff.computers.consequences(ids, of);
	const always =
		of === "reload"
			? "Failures are forgotten, and a failed computer is put back in service."
			: "This cannot be undone.";
	const props = { title, verb, failed, consequences: [...seen, always], back: back.href };
	return { title, body: <Confirmation {...props} offer={offer(modes[`${of}Computers`], { ids, seen })} /> };
}

export const chosenComputers = view(modes.chosenComputers, {
	input: choiceInput,
	show(context) {
		const { staff, data, input } = context;
		const ids = input.all
			? staff.inventory.all(data).map(({ id }) => id)
			: input.row.map((id) => oneOf(data.shown, id));
		if (ids.length === 0) throw new CarrelError("invalid-input", "Tick at least one computer first.");
		if (input.to === "move") return movePage(context, ids);
		return input.to === "change" ? changePage(context, ids) : confirmation(context, ids, input.to);
	},
});

export const changeComputers = action(modes.changeComputers, {
	input: changesInput,
	run(context) {
		const { computers, resourceGroups, directory } = context.staff;
		const { ids, seen } = context.data;
		const evacuation = computers.changeSeveral(ids, context.input.changes, seen);
		for (const field of ["join", "leave"] as const) {
			const group = context.input[field];
			if (group) resourceGroups.setMembers(directory.idOf("computer group", group, field), ids, field === "join");
		}
		return afterChange(context, evacuation, back.href, `Changed ${counted(ids.length, "computer")}.`);
	},
	retry: (context, form) => changePage(context, context.data.ids, { edit: { ...form, ...context.data } }),
});

export const moveComputers = action(modes.moveComputers, {
	input: moveInput,
	run(context) {
		const { staff, input, data } = context;
		const sources = new Map(data.imageIds.map((id) => [id, input[sourceField(id)] ?? ""]));
		const { leftBehind, ...evacuation } = staff.computers.moving.move(
			data.ids,
			{ hostId: input.hostId, sources },
			data.seen,
		);
		const left = leftBehind.length > 0 ? ` ${counted(leftBehind.length, "image")} stayed booking-only.` : "";
		return afterChange(context, evacuation, back.href, `Moved ${counted(data.ids.length, "computer")}.${left}`);
	},
	retry: (context, form) => movePage(context, context.data.ids, { edit: { ...form, ...context.data } }),
});

export const reloadComputers = action(modes.reloadComputers, {
	run({ staff, data: { ids, seen } }) {
		staff.computers.reload(ids, seen);
		return redirect(modes.computers, { notice: `Reloaded ${counted(ids.length, "computer")}.` });
	},
	retry: (context, form) => confirmation(context, context.data.ids, "reload", form),
});

export const deleteComputers = action(modes.deleteComputers, {
	run(context) {
		const { ids, seen } = context.data;
		return afterChange(
			context,
			context.staff.computers.delete(ids, seen),
			back.href,
			`Deleted ${counted(ids.length, "computer")}.`,
		);
	},
	retry: (context, form) => confirmation(context, context.data.ids, "delete", form),
});

export const stranded = view(modes.stranded, {
	input: strandedQuery,
	show({ staff, data, input, time, offer }) {
		const reservations = staff.reservations.among(data.stranded, input.page);
		const props = {
			reservations,
			time,
			back,
			moved: data.moved,
			count: data.stranded.length,
			self: offer(modes.stranded, data),
		};
		return { title: "Reservations that could not be moved", body: <StrandedPage {...props} /> };
	},
});
