import type { PropsWithChildren } from "hono/jsx";
import type { ReservationSummary } from "../../src/lab/reservation-summary.js";
import { isAtLimit } from "../../src/lab/reservation-summary.js";
import { MINUTE, NO_END } from "../../src/time/clock.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { Options } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

interface TimeLeftProps {
	/** Absent once it is over. */
	reservation: ReservationSummary | undefined;
	time: LocalTime;
	extend: { offer: Offer; extensions: number[] } | false;
	/** Why it was not extended. */
	failure: string | undefined;
	poll: string;
	back: string;
}

/** How long a seat is left, with Extend. As a notice it has news, and then it shows in full screen too. */
export function TimeLeft(props: TimeLeftProps): Html {
	const { reservation, extend, failure, poll } = props;
	const isOpen = reservation?.status === "ready" || reservation?.status === "in use";
	const hasNews = !isOpen || reservation.endsSoon || reservation.unreachable;
	const tone = failure ? "notice bad" : hasNews ? "notice warn" : "";
	const polling = reservation && {
		"hx-get": poll,
		"hx-trigger": `every ${isOpen ? 30 : 3}s, stale`,
		"hx-swap": "outerMorph",
		"hx-sync": "this:abort",
	};
	return (
		<div id="time-left" class={`row spread ${tone}`} data-over={reservation ? undefined : ""} {...polling}>
			<p id="time-left-words" role="status">
				{failure && `It was not extended. ${failure} `}
				<Words {...props} />
			</p>
			{isOpen && extend && <Extend {...extend} />}
			{isOpen && !extend && !failure && isAtLimit(reservation) && (
				<span class="hint">It is as long as you may make it.</span>
			)}
		</div>
	);
}

/** The same on its own, for whoever opens its address. */
export function TimeLeftPage({ children }: PropsWithChildren): Html {
	return (
		<>
			<h1>Time left</h1>
			{children}
		</>
	);
}

function Words({ reservation, time, back }: TimeLeftProps): Html {
	if (!reservation) {
		return (
			<>
				This reservation is over. <a href={back}>Make a new one</a> if you need more time.
			</>
		);
	}
	const { status, end, endsSoon, connectBy, unreachable } = reservation;
	if (status === "starting" || unreachable) {
		return (
			<>
				Your machine is {unreachable ? "not answering" : "getting ready again"}. <a href={back}>Your reservations</a>{" "}
				tell you more.
			</>
		);
	}
	if (endsSoon) {
		const when = end - time.now <= MINUTE ? "within a minute" : "soon";
		return (
			<>
				<strong>
					Your reservation ends {when}, at {time.moment(end)}.
				</strong>{" "}
				Save your work.
			</>
		);
	}
	if (end === NO_END) return <>It runs until someone ends it.</>;
	return (
		<>
			It is yours until <strong>{time.moment(end)}</strong>.
			{connectBy !== null && (
				<>
					{" "}
					Connect by <strong>{time.moment(connectBy)}</strong>, or the seat goes to someone else.
				</>
			)}
		</>
	);
}

function Extend({ offer, extensions }: { offer: Offer; extensions: number[] }): Html {
	const options = extensions.map((minutes) => ({ value: minutes, label: duration(minutes) }));
	return (
		<OfferForm id="extend" offer={offer} updates="time-left" class="joined">
			<select id="minutes" name="minutes" aria-label="Time to add">
				<Options options={options} chosen={extensions.findLast((minutes) => minutes <= 30)} />
			</select>
			<button type="submit">Extend</button>
		</OfferForm>
	);
}
