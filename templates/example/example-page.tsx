import type { PropsWithChildren } from "hono/jsx";
import { ErrorSummary, type FormState, RadioField } from "../components/form.js";
import { type Offer, OfferForm, swapping } from "../components/offer.js";
import type { Html } from "../html.js";

/** The example section's page. */
export function ExamplePage({ children }: PropsWithChildren): Html {
	return (
		<div class="medium stack">
			<h1>Example</h1>
			{children}
		</div>
	);
}

/** A form whose options are also in its continuation. */
export function ExampleForm({ offer, options, form }: { offer: Offer; options: string[]; form?: FormState }): Html {
	return (
		<OfferForm offer={offer} class="panel stack">
			<ErrorSummary form={form} />
			<RadioField
				form={form}
				name="option"
				label="Colour"
				options={options.map((value) => ({ value, label: value }))}
			/>
			<p>
				<button type="submit">Choose</button>
			</p>
		</OfferForm>
	);
}

/** A link that updates the div below it: in place with htmx, by loading a page without. */
export function ExampleUpdate({ offer, text }: { offer: Offer; text?: string }): Html {
	return (
		<div class="panel stack">
			<a href={offer.href} hx-post={offer.href} {...swapping("examplediv")}>
				Update the text
			</a>
			<ExampleDiv text={text} />
		</div>
	);
}

/** The fragment. */
export function ExampleDiv({ text = "Nothing has happened yet." }: { text?: string }): Html {
	return (
		<div id="examplediv" aria-live="polite">
			{text}
		</div>
	);
}
