import { Confirmation, type ConfirmationProps } from "../../templates/manage/confirmation.js";
import type { Page } from "../web/handlers.js";

/** The page that asks before something is deleted. */
export function deletionPage(name: string, props: Omit<ConfirmationProps, "title" | "verb">): Page {
	const title = `Delete ${name}?`;
	return { title, body: <Confirmation {...props} title={title} verb="Delete" /> };
}
