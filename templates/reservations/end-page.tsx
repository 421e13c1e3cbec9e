import type { ReservationSummary } from "../../src/lab/reservation-summary.js";
import type { LocalTime } from "../../src/time/words.js";
import { Notice } from "../components/notice.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

interface EndProps {
	reservation: ReservationSummary;
	time: LocalTime;
	offer: Offer;
	back: string;
}

/** Says what ending a reservation will cost, and asks. */
export function EndPage({ reservation, time, offer, back }: EndProps): Html {
	const wipes = reservation.status !== "scheduled" && !reservation.bookingOnly;
	const files =
		reservation.homeMb === null ? "Every file on it is deleted." : "Your home folder is kept, and all else is deleted.";
	return (
		<OfferForm offer={offer} class="panel medium stack">
			<h1>End this reservation?</h1>
			<p>
				<strong>{reservation.name || reservation.image.prettyname}</strong> · {time.period(reservation)}
			</p>
			<p>
				{wipes
					? `The machine is wiped: its programs stop, and its password no longer works. ${files}`
					: "Your seat becomes free for someone else."}
			</p>
			{reservation.parts.length > 0 && <p>The same goes for all its {reservation.parts.length + 1} machines.</p>}
			{(reservation.adminGroupId ?? reservation.loginGroupId) !== null && (
				<p>It ends for everyone with whom it is shared.</p>
			)}
			{reservation.homeProblem && <Notice tone="warn">{reservation.homeProblem}</Notice>}
			<div class="row">
				<button type="submit" class="primary danger">
					End reservation
				</button>
				<a href={back}>Keep it</a>
			</div>
		</OfferForm>
	);
}
