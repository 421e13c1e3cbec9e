import type { PropsWithChildren } from "hono/jsx";
import type { Refusal, Timing } from "../../src/lab/booking/refusal.js";
import { periodOf } from "../../src/time/clock.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { Problem } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

const verbs = { reserve: "Reserve", change: "Change", extend: "Extend" };

interface RefusalProps {
	refusal: Refusal;
	purpose: keyof typeof verbs;
	offer: Offer;
	/** Set if they can wait for a seat. */
	join: Offer | undefined;
	time: LocalTime;
}

/** Why a time does not work, and a button for each that does. */
export function RefusalPanel({ refusal, purpose, offer, join, time }: RefusalProps): Html {
	const when = ({ start, minutes }: Timing): string => {
		if (purpose === "extend" || start === "now") {
			return `${start === "now" ? "Now, until" : "Until"} ${time.moment(periodOf(start === "now" ? time.now : start, minutes).end)}`;
		}
		return time.period(periodOf(start, minutes));
	};
	return (
		<Problem title={refusal.entry.title}>
			<p>
				{refusal.message} {refusal.alternatives.length > 0 && "These would work:"}
			</p>
			{refusal.alternatives.map((timing, choice) => (
				<OfferForm offer={offer} choice={{ choice }} class="row spread alternative">
					<p id={`alternative-${choice}`}>
						<strong>{when(timing)}</strong> <span class="hint">{duration(timing.minutes)}</span>
					</p>
					<button type="submit" class="primary" aria-describedby={`alternative-${choice}`}>
						{verbs[purpose]}
					</button>
				</OfferForm>
			))}
			{join && (
				<OfferForm offer={join} class="row spread alternative">
					<p id="waiting">
						<strong>Wait for a seat</strong>{" "}
						<span class="hint">The next that comes free goes to the first in line</span>
					</p>
					<button type="submit" aria-describedby="waiting">
						Join waitlist
					</button>
				</OfferForm>
			)}
		</Problem>
	);
}

/** The page around a refused extension. */
export function ExtensionRefused({ back, children }: PropsWithChildren<{ back: string }>): Html {
	return (
		<div class="panel medium stack">
			<h1>Your reservation was not extended</h1>
			{children}
			<p>
				<a href={back}>Back to your reservations</a>
			</p>
		</div>
	);
}
