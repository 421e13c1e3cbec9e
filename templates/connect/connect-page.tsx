import type { ReservationSummary } from "../../src/lab/reservation-summary.js";
import type { LocalTime } from "../../src/time/words.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";

interface SshDetails {
	command: string;
	password: string;
	fingerprint: string;
}

interface ConnectProps {
	reservation: ReservationSummary;
	computer: { name: string; connectionNotes: string };
	ssh: SshDetails | false;
	terminal: Offer | false;
	time: LocalTime;
	back: string;
}

/** The ways into a seat. */
export function ConnectPage({ reservation, computer, ssh, terminal, time, back }: ConnectProps): Html {
	const { image, end, connectBy, bookingOnly } = reservation;
	return (
		<div class="stack">
			<div class="row spread">
				<h1>{image.prettyname}</h1>
				<a href={back}>Back to your reservations</a>
			</div>
			<p>
				It is yours until <strong>{time.moment(end)}</strong>.
				{!bookingOnly && " Then it is wiped, with every file on it."}{" "}
				<a href={back} target="_blank" rel="noopener">
					Get more time in a new tab
				</a>
				.
				{connectBy !== null && (
					<span id="deadline">
						{" "}
						Connect by <strong>{time.moment(connectBy)}</strong>, or the seat goes to someone else.
					</span>
				)}
			</p>
			{terminal && <BrowserTerminal offer={terminal} />}
			{ssh && <Ssh {...ssh} />}
			{bookingOnly && (
				<Notes title={`Your computer is ${computer.name}`}>
					{computer.connectionNotes || "There are no notes on how to reach it. Ask the people who run the lab."}
				</Notes>
			)}
			{image.usageNotes && <Notes title="About this environment">{image.usageNotes}</Notes>}
		</div>
	);
}

function BrowserTerminal({ offer }: { offer: Offer }): Html {
	return (
		<section class="console with-scripts" aria-label="Terminal">
			<div id="terminal" data-socket={offer.href} />
			<div class="row">
				<p id="terminal-status" role="status" />
				<button id="terminal-reopen" type="button" hidden>
					Open a new shell
				</button>
				<p class="last">Shift+Tab leaves the terminal.</p>
				<label class="choice">
					<input id="terminal-reader" type="checkbox" /> Screen reader support
				</label>
			</div>
		</section>
	);
}

function Ssh({ command, password, fingerprint }: SshDetails): Html {
	return (
		<section class="panel stack">
			<h2>From your own terminal</h2>
			<dl class="facts">
				<dt>Run this</dt>
				<dd>
					<code id="ssh-command">{command}</code>
				</dd>
				<dt>Password</dt>
				<dd>
					<code id="password">{password}</code>
				</dd>
			</dl>
			<p class="hint">
				The password is for this reservation only, and does not show as you type it. The first time, you are asked to
				trust the key <code>{fingerprint}</code>.
			</p>
		</section>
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
