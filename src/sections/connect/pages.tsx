import type { Child } from "hono/jsx";
import { ConnectPage } from "../../../templates/connect/connect-page.js";
import { TimeLeft, TimeLeftPage } from "../../../templates/connect/time-left.js";
import type { CarrelError } from "../../errors/carrel-error.js";
import { nativeCommands } from "../../gateway/native-clients.js";
import { Refusal } from "../../lab/booking/refusal.js";
import type { ReservationSummary } from "../../lab/reservation-summary.js";
import type { Page, UserContext } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as fileModes } from "../files/modes.js";
import { modes as preferenceModes } from "../preferences/modes.js";
import { modes as reservationModes } from "../reservations/modes.js";
import { modes } from "./modes.js";

type LivePage = Page & { fragment: Child };

const back = addressOf(reservationModes.reservations);

/** The ways into a seat, if it is open. `failure` is why it was not extended. */
export function connectPage(context: UserContext, id: number, failure?: CarrelError): LivePage | undefined {
	const { lab, user, gateway, origin, offer } = context;
	const seat = lab.seats.ifOpen(user, id);
	const reservation = liveReservation(context, id);
	if (!seat || !reservation) return undefined;

	const { methods, password, account, accountPassword, computer, image } = seat;
	const fragment = timeLeft(context, id, reservation, failure);
	const ssh = methods.includes("ssh") && {
		commands: nativeCommands(seat, origin, gateway.sshPort),
		password,
		fingerprint: gateway.fingerprint,
		addKey: addressOf(preferenceModes.preferences),
	};
	const body = (
		<ConnectPage
			{...{ reservation, computer, ssh, back }}
			timeLeft={fragment}
			files={addressOf(fileModes.files, { image: image.id })}
			terminal={methods.includes("terminal") && offer(modes.terminal, id)}
			desktop={methods.includes("desktop") && offer(modes.desktop, id)}
			rdp={
				methods.includes("rdp") && {
					file: offer(modes.rdpFile, id),
					account,
					password: accountPassword !== password && accountPassword,
				}
			}
		/>
	);
	return { title: `Connect to ${image.prettyname}`, body, fragment };
}

/** The part of the connect page that keeps itself up to date, whatever has become of the seat. */
export function timeLeftPage(context: UserContext, id: number): LivePage {
	const fragment = timeLeft(context, id, liveReservation(context, id));
	return { title: "Time left", body: <TimeLeftPage>{fragment}</TimeLeftPage>, fragment };
}

/** Why there is no connect page. */
export function whyNot(context: UserContext, id: number): string {
	return liveReservation(context, id)
		? "Your machine is getting ready. You can connect again as soon as it is."
		: "That reservation is over.";
}

function liveReservation({ lab, user }: UserContext, id: number): ReservationSummary | undefined {
	return lab.reservations.find(user, id);
}

function timeLeft(
	{ offer, time }: UserContext,
	id: number,
	reservation: ReservationSummary | undefined,
	failure?: CarrelError,
): Child {
	const extensions =
		failure instanceof Refusal ? failure.alternatives.map(({ minutes }) => minutes) : (reservation?.extensions ?? []);
	return (
		<TimeLeft
			{...{ reservation, time, back }}
			failure={failure?.message}
			poll={offer(modes.timeLeft, id).href}
			extend={extensions.length > 0 && { extensions, offer: offer(modes.extendConnection, { id, extensions }) }}
		/>
	);
}
