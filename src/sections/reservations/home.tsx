import type { Child } from "hono/jsx";
import type { z } from "zod";
import { Home, HomePage, type HomeProps } from "../../../templates/reservations/home-page.js";
import type { ReservationSummary } from "../../lab/reservation-summary.js";
import { HOUR, type Instant, SECOND } from "../../time/clock.js";
import type { Page, UserContext } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as connectModes } from "../connect/modes.js";
import { pages } from "../links.js";
import { modes as notificationModes } from "../notifications/modes.js";
import { modes as privilegeModes } from "../privileges/modes.js";
import { modes as serverModes } from "../servers/modes.js";
import type { listInput } from "./input.js";
import { modes } from "./modes.js";

const WAITLIST_SECONDS = 15;

const idsOf = (items: { id: number }[]): number[] => items.map(({ id }) => id);

/** A user's reservations and what else they could reserve. Each kind of control gets one offer for the whole list. */
export function homePage(context: UserContext, input: z.output<typeof listInput>): Page & { fragment: Child } {
	const { lab, user, time, offer, settings } = context;
	const { rights } = context.staff.by;
	// Read first, so that whatever happens while the page is drawn is news to the next poll.
	const seen = lab.pulseOf(user);
	const { live, lapsed } = lab.reservations.agenda(user, rights);
	const environments = lab.environments.list(user, { search: input.q, page: input.page }, rights);
	const images = environments.items.map(({ image }) => image.id).sort();
	const [lessons, waiting] = [lab.classes.coming(user, rights), lab.waitlist.of(user)];
	const machines = live.flatMap((reservation) => [reservation, ...reservation.parts]);
	const ids = idsOf(machines);
	const address = (page: number, refresh?: "off"): string =>
		addressOf(modes.reservations, { q: input.q, page: page > 1 ? page : undefined, refresh });

	const wait = secondsUntilChange(machines, time.now) ?? (waiting.length > 0 ? WAITLIST_SECONDS : undefined);
	const refreshing = wait !== undefined && input.refresh !== "off";
	const props: HomeProps = {
		...{ live, lapsed, environments, time },
		lessons: lessons[0] && { items: lessons, offer: offer(modes.attend, idsOf(lessons)) },
		waiting: waiting[0] && { items: waiting, offer: offer(modes.leaveWaitlist, idsOf(waiting)) },
		allowance: lab.environments.allowance(user, rights),
		calendar: addressOf(notificationModes.notifications),
		privileges: context.staff.by.isAdmin ? addressOf(privilegeModes.privileges) : undefined,
		search: input.q,
		addressOfImage: pages.image,
		connectWithinMinutes: settings.reservations.connect_within_minutes,
		addressOfPage: address,
		poll: {
			address: addressOf(modes.status, {
				q: input.q,
				page: environments.page > 1 ? environments.page : undefined,
				seen,
			}),
			seconds: Math.min(wait ?? Infinity, 10),
		},
		refreshSwitch:
			wait === undefined ? undefined : { refreshing, href: address(input.page, refreshing ? "off" : undefined) },
		imageOffers: { reserve: offer(modes.reserve, images), plan: offer(modes.plan, images) },
		reservationOffers: live[0] && {
			connect: offer(connectModes.connect, ids),
			change: offer(modes.change, ids),
			restart: offer(modes.confirmRestart, ids),
			capture: live.some(({ purpose }) => purpose === "capture") ? offer(modes.confirmCapture, ids) : undefined,
			server: live.some(({ purpose }) => purpose === "server") ? offer(serverModes.server, ids) : undefined,
			end: offer(modes.confirmEnd, ids),
			extend: offer(
				modes.extend,
				live.map(({ id, extensions }) => ({ id, extensions })),
			),
		},
	};
	const fragment = <Home {...props} />;
	const refresh = refreshing ? { seconds: wait, address: address(input.page) } : undefined;
	return { title: "Reservations", body: <HomePage>{fragment}</HomePage>, fragment, refresh };
}

/** How soon there will be news for someone who is waiting for a machine. */
function secondsUntilChange(live: ReservationSummary[], now: Instant): number | undefined {
	const waits = live
		.filter(({ status, start }) => status === "starting" || (status === "scheduled" && start - now < HOUR))
		.map(({ start }) => Math.max(1, Math.ceil((start - now) / SECOND)));
	return waits.length > 0 ? Math.min(...waits) : undefined;
}
