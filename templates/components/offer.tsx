import type { PropsWithChildren } from "hono/jsx";
import type { Html } from "../html.js";

/** A mode that has been offered to the user. */
export interface Offer {
	path: string;
	token: string;
	/** The two together, for a link. */
	href: string;
}

/** The offer of the mode at a path. */
export function offerOf(path: string, token: string): Offer {
	return { path, token, href: `${path}?continuation=${token}` };
}

type Choice = Record<string, string | number>;

/** The link to an offered page, with the user's choice among what it offers. */
export function linkTo(offer: Offer, choice: Choice): string {
	return `${offer.href}&${new URLSearchParams(Object.entries(choice).map(([name, value]) => [name, String(value)]))}`;
}

/** The htmx attributes that replace the element with this id, keeping focus, scroll position and typed text. */
export function swapping(id: string): Record<string, string> {
	return { "hx-target": `#${id}`, "hx-swap": "outerMorph", "hx-sync": `#${id}:replace` };
}

interface OfferFormProps {
	offer: Offer;
	/** Sent as hidden fields. */
	choice?: Choice;
	/** With htmx, the id of the element that the result replaces. */
	updates?: string;
	/** "get" for an offered page. */
	method?: "get" | "post";
	class?: string;
	/** Whether it holds a file. */
	upload?: boolean;
	id?: string;
}

/**
 * A form that takes up an offer. After Back, a browser would put old values beside a new token, and so
 * undo someone else's change unseen. Turning autocomplete off stops that.
 */
export function OfferForm(props: PropsWithChildren<OfferFormProps>): Html {
	const { offer, choice, updates, method = "post", children } = props;
	const inPlace = updates && { [`hx-${method}`]: offer.path, ...swapping(updates) };
	return (
		<form
			method={method}
			autocomplete="off"
			action={offer.path}
			id={props.id}
			class={props.class}
			enctype={props.upload ? "multipart/form-data" : undefined}
			{...inPlace}
		>
			{Object.entries({ continuation: offer.token, ...choice }).map(([name, value]) => (
				<input type="hidden" name={name} value={value} />
			))}
			{children}
		</form>
	);
}
