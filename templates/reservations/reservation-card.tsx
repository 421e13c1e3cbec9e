import type { Ending } from "../../src/db/schema/index.js";
import { type Agenda, isAtLimit, type ReservationSummary } from "../../src/lab/reservation-summary.js";
import { MINUTE, NO_END } from "../../src/time/clock.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { Options } from "../components/form.js";
import { Notice } from "../components/notice.js";
import { linkTo, type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { CardFrame } from "./card-frame.js";
import { Setback, Steps } from "./progress.js";

export type ReservationOffers = Record<"connect" | "change" | "extend" | "restart" | "end", Offer> & {
	capture: Offer | undefined;
	server: Offer | undefined;
};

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
	const { id, image, status, start, end, parts } = reservation;
	const until = (instant: number): string => duration(Math.ceil((instant - time.now) / MINUTE));
	const left = status === "scheduled" ? `starts in ${until(start)}` : end !== NO_END && `${until(end)} left`;
	const title = reservation.name || reservation.className || image.prettyname;
	const about = [time.period(reservation), left, title !== image.prettyname && image.prettyname]
		.filter(Boolean)
		.join(" · ");
	return (
		<CardFrame id={`reservation-${id}`} icon={image.icon} state={states[status]} {...{ title, about }}>
			<Progress {...props} />
			<Controls {...props} />
			{parts.map((part, index) => (
				<FurtherMachine {...props} reservation={part} number={index + 2} />
			))}
		</CardFrame>
	);
}

function FurtherMachine({ reservation, offers, number }: CardProps & { number: number }): Html {
	const { id, image, status, role, bookingOnly } = reservation;
	const usable = status === "ready" || status === "in use";
	return (
		<div id={`reservation-${id}`} class="row spread alternative">
			<p id={`reservation-${id}-name`}>
				<strong>
					Machine {number}: {image.prettyname}
				</strong>{" "}
				<span class="hint">{states[status].label}</span>
			</p>
			{usable && (
				<OfferForm offer={offers.connect} choice={{ reservation: id }} class="row">
					{!bookingOnly && role !== "login" && (
						<a
							class="button quiet"
							href={linkTo(offers.restart, { reservation: id })}
							aria-describedby={`reservation-${id}-name`}
						>
							Reboot or reinstall
						</a>
					)}
					<button type="submit" aria-describedby={`reservation-${id}-name`}>
						Connect
					</button>
				</OfferForm>
			)}
		</div>
	);
}

function Progress({ reservation, time, connectWithinMinutes }: CardProps): Html {
	const { status, progress, purpose, revision, connectBy, idleUntil, end } = reservation;
	return (
		<>
			{progress && <Steps progress={progress} />}
			<Setback {...reservation} />
			{reservation.unreachable && (
				<Notice tone="warn">
					Your machine is not answering. It may come back as it was. If you cannot wait, reinstall it.
				</Notice>
			)}
			{reservation.homeProblem && <Notice tone="warn">{reservation.homeProblem}</Notice>}
			{reservation.endsSoon && (
				<Notice tone="warn">
					It ends at {time.moment(end)}. Save your work{reservation.extensions.length > 0 && ", or extend it"}.
				</Notice>
			)}
			{purpose === "trial" && <p>You are trying revision {revision}, as its users would get it.</p>}
			{purpose === "capture" && (
				<p>You are root on a copy of revision {revision}. Change it, and save it before the end. No home is kept.</p>
			)}
			{idleUntil !== null && (
				<p>
					You are not connected. Connect again by <strong>{time.moment(idleUntil)}</strong>, or the seat goes to someone
					else.
				</p>
			)}
			{reservation.stranded && (
				<Notice tone="warn">
					Your computer is out of use, and no other is free then. We look again at the start, but another time is safer.
				</Notice>
			)}
			{reservation.role !== "owner" && <p>This server is shared with you, and everyone on it has the same account.</p>}
			{status === "scheduled" && !reservation.unattended && (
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

function Controls({ reservation, offers }: CardProps): Html {
	const { id, status, extensions, purpose, bookingOnly, role } = reservation;
	const change = purpose === "server" ? role !== "login" && offers.server : status === "scheduled" && offers.change;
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
			{usable && isAtLimit(reservation) && <span class="hint">It is as long as you may make it.</span>}
			{change && (
				<a class="button" href={linkTo(change, choice)}>
					Change
				</a>
			)}
			{usable && purpose === "capture" && offers.capture && (
				<a class="button" href={linkTo(offers.capture, choice)}>
					Save as a revision
				</a>
			)}
			{role !== "login" && (
				<div class="row last">
					{usable && !bookingOnly && (
						<a class="button quiet" href={linkTo(offers.restart, choice)}>
							Reboot or reinstall
						</a>
					)}
					<OfferForm offer={offers.end} choice={choice} method="get">
						<button id={`end-${id}`} type="submit" class="quiet danger">
							End reservation
						</button>
					</OfferForm>
				</div>
			)}
		</div>
	);
}

const causes: Partial<Record<Ending, string>> = {
	failed: "no machine would start for it. Try again, or tell the people who run the lab",
	unclaimed: "nobody connected in time",
	idle: "nobody was connected for too long",
	finished: "its time was up",
	withdrawn: "staff ended it",
};

/** Says what became of a reservation that ended without the user's say. */
export function Lapse(props: Agenda["lapsed"][number] & { time: LocalTime; imagePage: string }): Html {
	const { image, ending, start, endedAt, time } = props;
	if (ending === "captured") {
		return (
			<Notice>
				Your changes are saved as a new revision. Try it, and put it in production, on{" "}
				<a href={props.imagePage}>the page of {image.prettyname}</a>.
			</Notice>
		);
	}
	if (ending === "withdrawn" && start > endedAt) {
		return (
			<Notice tone="warn">
				Staff have cancelled your reservation of {image.prettyname} for {time.moment(start)}.
			</Notice>
		);
	}
	return (
		<Notice tone={ending === "failed" ? "bad" : "warn"}>
			Your reservation of {image.prettyname} ended at {time.moment(endedAt)}, because {causes[ending]}. {props.detail}
		</Notice>
	);
}
