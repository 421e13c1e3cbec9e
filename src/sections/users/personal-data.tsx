import type { FormState } from "../../../templates/components/form.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import { action, type Download, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { pages } from "../links.js";
import { modes } from "./modes.js";

function erasurePage({ staff, offer }: UserContext, id: number, failed?: FormState): Page {
	const [title, consequences] = [`Erase ${staff.users.get(id).label}?`, staff.users.erasure(id)];
	const props = { title, consequences, failed, verb: "Erase", back: pages.user(id) };
	return { title, body: <Confirmation {...props} offer={offer(modes.erase, { id, seen: consequences })} /> };
}

export const exportUser = view(modes.exportUser, {
	show: ({ staff, data: id }): Download => ({
		filename: `user-${id}.json`,
		type: "application/json",
		body: staff.users.personalData(id),
	}),
});

export const confirmErase = view(modes.confirmErase, { show: (context) => erasurePage(context, context.data) });

export const erase = action(modes.erase, {
	run({ staff, data: { id, seen } }) {
		staff.users.erase(id, seen);
		return redirect(modes.users, { notice: "Erased." });
	},
	retry: (context, form) => erasurePage(context, context.data.id, form),
});
