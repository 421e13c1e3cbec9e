import type { PropsWithChildren } from "hono/jsx";
import type { NextLesson } from "../../src/lab/blocks/classes.js";
import type { Environment } from "../../src/lab/environments.js";
import type { Paged } from "../../src/lab/paging.js";
import type { Agenda } from "../../src/lab/reservation-summary.js";
import type { Waiting } from "../../src/lab/waitlist/waitlist.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import type { Offer } from "../components/offer.js";
import { Pager } from "../components/pager.js";
import type { Html } from "../html.js";
import { environmentCard, type ImageOffers } from "./environment-card.js";
import { Lapse, ReservationCard, type ReservationOffers } from "./reservation-card.js";
import { LessonCard, WaitingCard } from "./waiting-cards.js";

/** Up to this many environments can be taken in at a glance. */
const SEARCH_FROM = 7;

export interface HomeProps extends Agenda {
	environments: Paged<Environment>;
	lessons: { items: NextLesson[]; offer: Offer } | undefined;
	waiting: { items: Waiting[]; offer: Offer } | undefined;
	allowance: { weeklyHours: number; minutesLeft: number } | undefined;
	/** The page with their mail choices and their calendar's address. */
	calendar: string;
	/** For an admin, the page on which they can give themselves rights. */
	privileges: string | undefined;
	search: string;
	time: LocalTime;
	connectWithinMinutes: number;
	imageOffers: ImageOffers;
	reservationOffers: ReservationOffers | undefined;
	poll: { address: string; seconds: number };
	/** While waiting without scripts: whether the page reloads itself, and the link that switches that. */
	refreshSwitch: { refreshing: boolean; href: string } | undefined;
	addressOfPage(page: number): string;
	addressOfImage(id: number): string;
}

/** The home page around its live part. */
export function HomePage({ children }: PropsWithChildren): Html {
	return (
		<>
			<h1>Your reservations</h1>
			{children}
		</>
	);
}

/** The part of the home page that keeps itself up to date. */
export function Home(props: HomeProps): Html {
	const { live, lapsed, lessons, waiting, time, reservationOffers, refreshSwitch, connectWithinMinutes } = props;
	return (
		<div
			id="lab"
			class="stack"
			hx-get={props.poll.address}
			hx-trigger={`every ${props.poll.seconds}s`}
			hx-swap="outerMorph"
			hx-sync="this:abort"
		>
			<div id="agenda" class="stack">
				{lapsed.map((lapse) => (
					<Lapse {...lapse} time={time} imagePage={props.addressOfImage(lapse.image.id)} />
				))}
				{reservationOffers &&
					live.map((reservation) => (
						<ReservationCard {...{ reservation, time, connectWithinMinutes }} offers={reservationOffers} />
					))}
				{waiting?.items.map((entry) => (
					<WaitingCard {...{ entry, time }} offer={waiting.offer} />
				))}
				{lessons?.items.map((lesson) => (
					<LessonCard {...{ lesson, time }} offer={lessons.offer} />
				))}
				{!reservationOffers && !waiting && !lessons && (
					<p class="empty">
						You have no reservations.{props.environments.total !== 0 && " Pick an environment below to get a machine."}
					</p>
				)}
				{refreshSwitch && (
					<p class="hint without-scripts">
						{refreshSwitch.refreshing ? "This page refreshes itself while you wait. " : "Refreshing is off. "}
						<a href={refreshSwitch.href}>{refreshSwitch.refreshing ? "Stop refreshing" : "Refresh again"}</a>
					</p>
				)}
			</div>
			<Environments {...props} />
		</div>
	);
}

function NothingYet({ privileges }: Pick<HomeProps, "privileges">): Html {
	if (!privileges) return <>There is nothing for you to reserve yet. Ask your teacher or the people who run the lab.</>;
	return (
		<>
			There is nothing for you to reserve yet. Admins need that right too: join a group that has it, or give it to
			yourself under <a href={privileges}>Privileges</a>.
		</>
	);
}

function Environments({ environments, search, imageOffers, addressOfPage, allowance, ...props }: HomeProps): Html {
	return (
		<section id="environments" class="stack" aria-labelledby="environments-heading">
			<div class="row spread">
				<h2 id="environments-heading">Environments</h2>
				{(search !== "" || (environments.total ?? 0) >= SEARCH_FROM) && (
					<search>
						<form class="row" action={addressOfPage(1).replace(/\?.*/, "")}>
							<input
								id="search"
								type="search"
								name="q"
								value={search}
								aria-label="Search environments"
								maxlength={200}
							/>
							<button type="submit">Search</button>
						</form>
					</search>
				)}
			</div>
			{environments.total === 0 ? (
				<p class="empty">
					{search ? (
						`No environment matches “${search}”. Try fewer words.`
					) : (
						<NothingYet privileges={props.privileges} />
					)}
				</p>
			) : (
				<ul class="cards">{environments.items.map((environment) => environmentCard(environment, imageOffers))}</ul>
			)}
			<Pager {...environments} addressOfPage={addressOfPage} />
			<p class="hint">
				Connect within {duration(props.connectWithinMinutes)} of a machine being ready, or it goes to someone else.
				Times are in {props.time.zone}.{" "}
				{allowance &&
					`You have ${duration(allowance.minutesLeft)} left this week, of ${duration(allowance.weeklyHours * 60)}. `}
				<a href={props.calendar}>Get your reservations in your calendar</a>.
			</p>
		</section>
	);
}
