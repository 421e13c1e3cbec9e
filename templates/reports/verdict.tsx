import type { SubjectStatistics } from "../../src/lab/reports/reports.js";
import type { Html } from "../html.js";
import { amount, dates, number, share } from "./words.js";

/** From this share of the computers on, a peak is called tight. */
const TIGHT = 0.9;

/** Whether there were enough seats, in words. `byImage` leads to where they were lacking. */
export function Verdict({ statistics, byImage }: { statistics: SubjectStatistics; byImage: string | undefined }): Html {
	const { totals, capacity, busiest, fullDays } = statistics;
	const { peak, turnedAway, reservations } = totals;
	const isTight = capacity !== undefined && peak >= TIGHT * capacity;
	const peakWords = [
		busiest !== undefined &&
			`The most in use at once was ${number(peak)}, on ${dates({ first: busiest, last: busiest })}.`,
		capacity !== undefined && `Today, ${amount(capacity, "computer")} ${capacity === 1 ? "is" : "are"} in service.`,
	]
		.filter(Boolean)
		.join(" ");
	if (turnedAway === 0) {
		return (
			<p class={`notice ${isTight ? "warn" : "good"}`}>
				<strong>There were enough seats{isTight && ", with few to spare"}.</strong> {peakWords}
			</p>
		);
	}
	return (
		<p class="notice warn">
			<strong>Seats ran out on {amount(fullDays, "day")}.</strong> That turned away {amount(turnedAway, "request")}, or{" "}
			{share(turnedAway, turnedAway + reservations)} of demand. {peakWords}{" "}
			{byImage && <a href={byImage}>See which images were short.</a>}
		</p>
	);
}
