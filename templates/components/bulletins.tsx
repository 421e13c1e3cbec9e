import type { Bulletin } from "../../src/lab/notices/bulletins.js";
import type { LocalTime } from "../../src/time/words.js";
import type { Html } from "../html.js";

interface BulletinsProps {
	bulletins: Bulletin[];
	time: LocalTime;
	/** For someone whose own zone is not known. */
	namesZone: boolean;
}

const effects = {
	closure: "Nothing can be reserved for that time.",
	pause: "Reservations can run through it, but none can start in it.",
};

/** Maintenance and announcements, at the top of a page. */
export function Bulletins({ bulletins, time, namesZone }: BulletinsProps): Html {
	const when = (window: Bulletin): string =>
		window.start <= time.now ? `Maintenance until ${time.moment(window.end)}` : `Maintenance: ${time.period(window)}`;
	return (
		<aside class="stack" aria-label="Announcements">
			{bulletins.map((bulletin) =>
				bulletin.kind === "announcement" ? (
					<p class="notice plain typed">{bulletin.message}</p>
				) : (
					<p class="notice warn typed">
						<strong>
							{when(bulletin)}
							{namesZone && ` (${time.zone})`}.
						</strong>{" "}
						{effects[bulletin.kind]} {bulletin.message}
					</p>
				),
			)}
		</aside>
	);
}
