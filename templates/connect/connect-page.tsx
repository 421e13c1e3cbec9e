import type { Child } from "hono/jsx";
import type { ReservationSummary } from "../../src/lab/reservation-summary.js";
import { inUnits, MEGABYTE } from "../../src/sizes.js";
import { duration } from "../../src/time/words.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Consoles } from "./consoles.js";
import { Rdp, type RdpDetails, Ssh, type SshDetails } from "./native-clients.js";

interface ConnectProps {
	reservation: ReservationSummary;
	computer: { name: string; connectionNotes: string };
	timeLeft: Child;
	ssh: SshDetails | false;
	rdp: RdpDetails | false;
	terminal: Offer | false;
	desktop: Offer | false;
	files: string;
	back: string;
}

/** The ways into a seat. */
export function ConnectPage(props: ConnectProps): Html {
	const { reservation, computer, timeLeft, ssh, rdp, terminal, desktop, back } = props;
	const { image, bookingOnly } = reservation;
	return (
		<div class="stack">
			<div class="row spread">
				<h1>{reservation.name || image.prettyname}</h1>
				<a href={back}>Back to your reservations</a>
			</div>
			{!bookingOnly && <Terms {...props} />}
			<div id="stage">
				{timeLeft}
				<Consoles {...{ terminal, desktop }} />
			</div>
			{(desktop || terminal) && (
				<p class="hint without-scripts">
					With JavaScript turned on, this page also has a {desktop ? "desktop" : "terminal"}.
				</p>
			)}
			{ssh && <Ssh {...ssh} hasDesktop={desktop !== false} />}
			{ssh && rdp && <Rdp {...rdp} tunnel={ssh.commands.rdp} />}
			{bookingOnly && (
				<Notes title={`Your computer is ${computer.name}`}>
					{computer.connectionNotes || "There are no notes on how to reach it. Ask the people who run the lab."}
				</Notes>
			)}
			{image.usageNotes && <Notes title="About this environment">{image.usageNotes}</Notes>}
		</div>
	);
}

/** What is kept, and what would lose them the seat early. */
function Terms({ reservation: { purpose, homeMb, image, unattended, parts }, files, back }: ConnectProps): Html {
	if (purpose === "capture") {
		return (
			<p>
				You are root here. When your changes are done, save them as a revision from <a href={back}>your reservations</a>
				. Nothing is kept unless you do, and no home is saved with them.
			</p>
		);
	}
	return (
		<div>
			{homeMb === null ? (
				<p>
					<strong>Nothing is kept.</strong> At the end this machine is wiped, with every file on it.
				</p>
			) : (
				<p>
					<strong>Your home folder is kept</strong>, up to {inUnits(homeMb * MEGABYTE)}, and you can download{" "}
					<a href={files}>your files</a> later. Everything else is wiped at the end.
				</p>
			)}
			{purpose === "server" && <p class="hint">Everyone who may connect to this server shares its one account.</p>}
			{purpose === "use" && !unattended && parts.length === 0 && image.idleMinutes !== null && (
				<p class="hint">
					After {duration(image.idleMinutes)} with no connection, the seat goes to someone else. An open connection
					counts, however quiet.
				</p>
			)}
		</div>
	);
}

function Notes({ title, children }: { title: string; children: string }): Html {
	return (
		<section class="panel stack">
			<h2>{title}</h2>
			<p class="typed">{children}</p>
		</section>
	);
}
