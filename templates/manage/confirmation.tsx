import { ErrorSummary, type FormState } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

export interface ConfirmationProps {
	title: string;
	consequences: string[];
	verb: string;
	/** False if it cannot be done at present. */
	offer: Offer | false;
	back: string;
	/** The label of the way back, where "Cancel" could be taken for the action. */
	stay?: string;
	failed?: FormState | undefined;
}

/** Says what would be lost, and asks. */
export function Confirmation({
	title,
	consequences,
	verb,
	offer,
	back,
	stay = "Cancel",
	failed,
}: ConfirmationProps): Html {
	return (
		<div class="panel medium stack">
			<h1 tabindex={-1}>{title}</h1>
			<ErrorSummary form={failed} />
			{consequences.length === 0 ? (
				<p>Nothing depends on it.</p>
			) : (
				<ul class="bullets">
					{consequences.map((consequence) => (
						<li>{consequence}</li>
					))}
				</ul>
			)}
			<div class="row">
				{offer && (
					<OfferForm offer={offer}>
						<button type="submit" class="primary danger">
							{verb}
						</button>
					</OfferForm>
				)}
				<a href={back}>{stay}</a>
			</div>
		</div>
	);
}
