import type { Environment } from "../../src/lab/environments.js";
import { duration } from "../../src/time/words.js";
import { Icon } from "../components/icon.js";
import { linkTo, type Offer, OfferForm, offerOf } from "../components/offer.js";
import { Stencil } from "../components/stencil.js";
import type { Html } from "../html.js";

export interface ImageOffers {
	reserve: Offer;
	plan: Offer;
}

const reasons = { closed: "Closed now", maintenance: "Closed for maintenance", "no computers": "Unavailable" };

/** Many users are given the same environment, and their cards differ only in the tokens. */
const stencils = new WeakMap<Environment, Stencil<keyof ImageOffers>>();

/** An image that the user may reserve. */
export function environmentCard(environment: Environment, { reserve, plan }: ImageOffers): Html {
	const stencil =
		stencils.get(environment) ??
		new Stencil((gap) => (
			<Card
				{...environment}
				offers={{ reserve: offerOf(reserve.path, gap("reserve")), plan: offerOf(plan.path, gap("plan")) }}
			/>
		));
	stencils.set(environment, stencil);
	return stencil.fill({ reserve: reserve.token, plan: plan.token });
}

function Card({ image, minutes, free, unavailable, offers }: Environment & { offers: ImageOffers }): Html {
	const heading = `image-${image.id}-name`;
	const state = unavailable ? reasons[unavailable.reason] : `${free} free now`;
	return (
		<li id={`image-${image.id}`} class="panel card">
			<div class="titled">
				<Icon name={image.icon} />
				<div>
					<h3 id={heading}>{image.prettyname}</h3>
					<p class={`state ${free > 0 ? "good" : "warn"}`}>{state}</p>
				</div>
			</div>
			{image.partIds.length > 0 && <p class="hint">{image.partIds.length + 1} machines, reserved together</p>}
			{image.description && <p class="typed">{image.description}</p>}
			{unavailable?.reason === "no computers" ? (
				<p class="notice warn">
					No computer can run this at present. Tell the people who run the lab. {unavailable.hostProblem}
				</p>
			) : (
				<OfferForm offer={offers.reserve} choice={{ image: image.id }} updates="lab" class="row">
					<button type="submit" class="primary" aria-describedby={`${heading} image-${image.id}-length`}>
						Reserve
					</button>
					<span id={`image-${image.id}-length`} class="hint">
						now, for {duration(minutes)}
					</span>
					<a class="last" href={linkTo(offers.plan, { image: image.id })} aria-describedby={heading}>
						Choose a time
					</a>
				</OfferForm>
			)}
		</li>
	);
}
