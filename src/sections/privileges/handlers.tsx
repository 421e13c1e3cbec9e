import type { FormState } from "../../../templates/components/form.js";
import { ExplainPage } from "../../../templates/privileges/explain-page.js";
import { PublishPage } from "../../../templates/privileges/publish-page.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { found } from "../../lab/manage/authority.js";
import { explain as explainFor } from "../../lab/manage/explain.js";
import type { Holder } from "../../lab/manage/giving.js";
import type { Tick } from "../../lab/manage/grants.js";
import { publish as publishAs } from "../../lab/manage/publish.js";
import { formWith } from "../../web/editing.js";
import { failedForm, oneOf } from "../../web/forms.js";
import { action, type Page, type Redirect, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { deletionPage } from "../deletion.js";
import { linksFor, pages } from "../links.js";
import { pickers } from "../suggestions/picker.js";
import * as inputs from "./input.js";
import { modes, type Place } from "./modes.js";
import { treePage } from "./tree-page.js";

const backTo = (place: Place, notice: string): Redirect => redirect(modes.privileges, { query: place, notice });

export const privileges = view(modes.privileges, {
	input: inputs.treeQuery,
	show: (context) => treePage(context, context.input),
});

export const changeRights = action(modes.changeRights, {
	input: inputs.changeInput,
	run({ staff, data: { place, rows }, input }) {
		const [row, tick, state] = input.change;
		const holder = oneOf(Object.keys(rows), row) as Holder;
		if (tick === "row") staff.grants.remove(place.node, holder, rows[holder] as Tick[]);
		else staff.grants.set(place.node, holder, [tick], state === "on");
		return backTo(place, tick === "row" ? "Removed." : "Saved.");
	},
});

export const addRow = action(modes.addRow, {
	input: inputs.addRowInput,
	run({ staff: { directory, grants }, data: place, input: { group, user, resources } }) {
		if (group) grants.set(place.node, `group ${directory.userGroup(group, "group").id}`, [], true);
		if (user) grants.set(place.node, `user ${directory.user(user, "user").id}`, [], true);
		if (resources)
			grants.set(place.node, `resources ${directory.idOf("resource group", resources, "resources")}`, [], true);
		return backTo(place, "Added. Now tick what it should have.");
	},
	retry: (context, other) => treePage(context, context.data, { other }),
});

export const addNode = action(modes.addNode, {
	input: inputs.addNodeInput,
	run: ({ staff, data, input }) =>
		backTo({ node: staff.nodes.add(data.node, input.child, "child").id, open: data.open }, `Added ${input.child}.`),
	retry: (context, other) => treePage(context, context.data, { other }),
});

export const saveNode = action(modes.saveNode, {
	input: inputs.nodeInput,
	run({ staff, data: { place, seen }, input }) {
		staff.nodes.save(place.node, input, seen);
		return backTo(place, "Saved.");
	},
	retry: (context, form) => treePage(context, context.data.place, { edit: { ...form, ...context.data } }),
});

function deletion({ staff, offer }: UserContext, id: number, failed?: FormState): Page {
	const { name } = staff.nodes.get(id);
	const seen = staff.nodes.dependents(id);
	return deletionPage(name, {
		failed,
		consequences: seen,
		back: pages.node(id),
		offer: offer(modes.deleteNode, { id, seen }),
	});
}

export const confirmDeleteNode = view(modes.confirmDeleteNode, { show: (context) => deletion(context, context.data) });

export const deleteNode = action(modes.deleteNode, {
	run({ staff, data: { id, seen } }) {
		const { name, parentId } = staff.nodes.get(id);
		staff.nodes.delete(id, seen);
		return backTo({ node: parentId as number }, `Deleted ${name}.`);
	},
	retry: (context, form) => deletion(context, context.data.id, form),
});

export const explain = view(modes.explain, {
	input: inputs.explainQuery,
	show(context) {
		const { input, staff } = context;
		const { by, directory } = staff;
		const props = {
			action: addressOf(modes.explain),
			pickers: pickers(context),
			links: linksFor(context),
			form: formWith(input),
		};
		const title = "Explain";
		if (!input.user || !input.image) return { title, body: <ExplainPage {...props} /> };
		try {
			const user = directory.user(input.user, "user");
			const image = found(by.rules.images.get(directory.idOf("image", input.image, "image")));
			const answer = { user: input.user, image: image.prettyname, steps: explainFor(by, directory, user, image) };
			return { title, body: <ExplainPage {...props} answer={answer} /> };
		} catch (error) {
			if (!(error instanceof CarrelError)) throw error;
			return { title, error, body: <ExplainPage {...props} form={failedForm(input, error)} /> };
		}
	},
});

function publishPage(context: UserContext, form: FormState): Page {
	const props = { form, offer: context.offer(modes.publishImage, undefined), pickers: pickers(context) };
	return { title: "Publish an image", body: <PublishPage {...props} back={addressOf(modes.privileges)} /> };
}

export const publish = view(modes.publish, {
	input: inputs.publishQuery,
	show(context) {
		const { directory } = context.staff;
		const only = (names: string[]): string | undefined => (names.length === 1 ? names[0] : undefined);
		const image = context.input.image || only(directory.suggest("image"));
		const usual = { image, computers: only(directory.suggest("computer group")), under: directory.suggest("node")[0] };
		return publishPage(context, formWith({ ...context.input, ...usual }));
	},
});

export const publishImage = action(modes.publishImage, {
	input: inputs.publishInput,
	run: ({ staff, input }) =>
		backTo({ node: publishAs(staff, input).id }, `${input.group} can now reserve ${input.image}.`),
	retry: publishPage,
});
