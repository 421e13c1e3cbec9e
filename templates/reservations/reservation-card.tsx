import type { Ending } from "../../src/db/schema/index.js";
import type { Agenda, ReservationSummary } from "../../src/lab/reservation-summary.js";
import { MINUTE } from "../../src/time/clock.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { Options } from "../components/form.js";
import { Icon } from "../components/icon.js";
import { Notice } from "../components/notice.js";
import { linkTo, type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";

export type ReservationOffers = Record<"connect" | "change" | "extend" | "end", Offer>;

interface CardProps {
	reservation: ReservationSummary;
	offers: ReservationOffers;
	time: LocalTime;
	connectWithinMinutes: number;
}

const states = {
	scheduled: { label: "Booked", tone: "plain" },
	starting: { label: "Getting ready", tone: "warn" },
	ready: { label: "Ready", tone: "good" },
	"in use": { label: "In use", tone: "good" },
};

/** One reservation, with its state and what can be done next. */
export function ReservationCard(props: CardProps): Html {
	const { reservation, time } = props;
	const { id, image, status, start, end } = reservation;
	const until = (instant: number): string => duration(Math.ceil((instant - time.now) / MINUTE));
	return (
		<article id={`reservation-${id}`} class="panel stack" aria-labelledby={`reservation-${id}-name`}>
			<div class="titled">
				<Icon name={image.icon} />
				<div>
					<h2 id={`reservation-${id}-name`}>{image.prettyname}</h2>
					<p class="hint">
						{time.period(reservation)} · {status === "scheduled" ? `starts in ${until(start)}` : `${until(end)} left`}
					</p>
				</div>
				<p id={`reservation-${id}-state`} class={`badge ${states[status].tone}`} aria-live="polite">
					{states[status].label}
				</p>
			</div>
			<Progress {...props} />
			<Controls {...props} />
		</article>
	);
}

function Progress({ reservation, time, connectWithinMinutes }: CardProps): Html {
	const { status, setback, building, connectBy } = reservation;
	return (
		<>
			{status === "starting" && (
				<ol class="steps">
					<li class="done">Seat reserved</li>
					<li aria-current="step">{building ? "Starting your machine" : "Waiting for a computer"}</li>
					<li>Ready to connect</li>
				</ol>
			)}
			{status === "starting" && setback === "start" && (
				<Notice tone="warn">A machine did not start. We are trying again, on another computer if one is free.</Notice>
			)}
			{status !== "in use" && setback === "lost" && (
				<Notice tone="warn">Your machine stopped unexpectedly, and its files are gone. You get a new one.</Notice>
			)}
			{status !== "in use" && setback === "reload" && (
				<Notice tone="warn">Staff had your machine rebuilt, and its files are gone.</Notice>
			)}
			{reservation.stranded && (
				<Notice tone="warn">
					Your computer is out of use, and no other is free then. We look again at the start, but another time is safer.
				</Notice>
			)}
			{status === "scheduled" && (
				<p>Connect within {duration(connectWithinMinutes)} of the start, or the seat goes to someone else.</p>
			)}
			{connectBy !== null && (
				<p>
					Connect by <strong>{time.moment(connectBy)}</strong>, or the seat goes to someone else.
				</p>
			)}
		</>
	);
}

function Controls({ reservation: { id, status, extensions }, offers }: CardProps): Html {
	const choice = { reservation: id };
	const usable = status === "ready" || status === "in use";
	const options = extensions.map((minutes) => ({ value: minutes, label: duration(minutes) }));
	return (
		<div id={`reservation-${id}-controls`} class="row controls">
			{usable && (
				<OfferForm offer={offers.connect} choice={choice}>
					<button id={`connect-${id}`} type="submit" class="primary">
						Connect
					</button>
				</OfferForm>
			)}
			{usable && options.length > 0 && (
				<OfferForm offer={offers.extend} choice={choice} updates="lab" class="joined">
					<select id={`minutes-${id}`} name="minutes" aria-label="Time to add">
						<Options options={options} chosen={extensions.findLast((minutes) => minutes <= 30)} />
					</select>
					<button id={`extend-${id}`} type="submit">
						Extend
					</button>
				</OfferForm>
			)}
			{usable && options.length === 0 && <span class="hint">It is as long as you may make it.</span>}
			{status === "scheduled" && (
				<a class="button" href={linkTo(offers.change, choice)}>
					Change
				</a>
			)}
			<OfferForm offer={offers.end} choice={choice} method="get" class="last">
				<button id={`end-${id}`} type="submit" class="quiet danger">
					End reservation
				</button>
			</OfferForm>
		</div>
	);
}

const causes: Partial<Record<Ending, string>> = {
	failed: "no machine would start for it. Try again, or tell the people who run the lab",
	unclaimed: "nobody connected in time",
	finished: "its time was up",
	withdrawn: "staff ended it",
};

/** Says what became of a reservation that ended without the user's say. */
export function Lapse({ image, ending, endedAt, time }: Agenda["lapsed"][number] & { time: LocalTime }): Html {
	return (
		<Notice tone={ending === "failed" ? "bad" : "warn"}>
			Your reservation of {image.prettyname} ended at {time.moment(endedAt)}, because {causes[ending]}.
		</Notice>
	);
}
