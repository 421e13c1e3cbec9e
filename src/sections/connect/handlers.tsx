import { ConnectPage } from "../../../templates/connect/connect-page.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { serveTerminal } from "../../gateway/browser-terminal.js";
import { terminalSize } from "../../gateway/terminal-size.js";
import { oneOf } from "../../web/forms.js";
import { action, redirect, socket, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { modes as reservationModes } from "../reservations/modes.js";
import { connectInput, terminalInput } from "./input.js";
import { modes } from "./modes.js";

export const connect = action(modes.connect, {
	input: connectInput,
	run({ lab, user, data, input, offer }) {
		lab.seats.arrive(user, oneOf(data, input.reservation));
		return redirect(offer(modes.connection, input.reservation));
	},
});

export const connection = view(modes.connection, {
	show({ lab, user, data: id, gateway, origin, offer, time }) {
		const seat = lab.seats.forOwner(user, id);
		const host = origin.hostname.replace(/^\[|\]$/g, "");
		const command = `ssh ${gateway.sshPort === 22 ? "" : `-p ${gateway.sshPort} `}${seat.username}@${host}`;
		const body = (
			<ConnectPage
				reservation={lab.reservations.get(user, id)}
				computer={seat.computer}
				ssh={seat.methods.includes("ssh") && { command, password: seat.password, fingerprint: gateway.fingerprint }}
				terminal={seat.methods.includes("terminal") && offer(modes.terminal, id)}
				time={time}
				back={addressOf(reservationModes.reservations)}
			/>
		);
		return { title: `Connect to ${seat.image.prettyname}`, body };
	},
});

export const terminal = socket(modes.terminal, {
	input: terminalInput,
	accept({ lab, auth, user, signIn, data: id, input, gateway }) {
		const seat = lab.seats.forOwner(user, id);
		if (!seat.methods.includes("terminal")) throw new CarrelError("forbidden");
		const size = terminalSize(input.columns, input.rows);
		const objection = (): string | undefined => (auth.signIns.byId(signIn.id) ? undefined : "You are signed out.");
		return (socket) => serveTerminal(socket, gateway.connections, { seat, size, objection });
	},
});
