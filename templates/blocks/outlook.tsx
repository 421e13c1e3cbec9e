import type { ErrorCode } from "../../src/errors/catalogue.js";
import type { Preview } from "../../src/lab/blocks/blocks.js";
import type { LaidOutTime } from "../../src/lab/blocks/layout.js";
import { minutesIn } from "../../src/time/clock.js";
import { counted, duration, type LocalTime, monthInWords } from "../../src/time/words.js";
import { Notice } from "../components/notice.js";
import type { Html } from "../html.js";
import { Table } from "../manage/list.js";
import { whenColumns } from "./parts.js";

const list = new Intl.ListFormat("en-GB");

const obstacles: Partial<Record<ErrorCode, string>> = {
	closed: "The lab is closed for some or all of that time",
	maintenance: "The lab is down for maintenance",
	"no-computers": "No computer can run this image",
};

/** The dates on which a preview has a time that does not fit. */
export function misfitsOf({ times }: Preview): string[] {
	return [...new Set(times.filter(({ obstacle }) => obstacle).map(({ date }) => date))];
}

/** Every time of a plan, with whether it fits, and the months that it skips. */
export function Outlook({ preview, time }: { preview: Preview; time: LocalTime }): Html {
	const { plan, times, monthsSkipped } = preview;
	const wanted = times.filter(({ skipped }) => !skipped).length;
	const short = times.filter(({ obstacle }) => obstacle).length;
	return (
		<>
			{short > 0 ? (
				<Notice tone="warn">
					{short} of {counted(wanted, "time")} {short === 1 ? "does" : "do"} not fit.
				</Notice>
			) : (
				<Notice>
					{wanted === 1 ? "It fits" : `All ${wanted} times fit`}, with {counted(plan.seats, "seat")}.
					{wanted < times.length && ` The plan skips ${counted(times.length - wanted, "other")}.`}
				</Notice>
			)}
			{monthsSkipped.length > 0 && (
				<Notice tone="warn">
					There is no such day in {list.format(monthsSkipped.map(monthInWords))}, so{" "}
					{monthsSkipped.length === 1 ? "that month is" : "those months are"} skipped.
				</Notice>
			)}
			<Table
				label="Times"
				rows={times}
				empty="No time is still to come."
				columns={[
					...whenColumns(plan.timeZone, time),
					{ title: "Seats", cell: (row) => <Verdict time={row} seats={plan.seats} /> },
				]}
			/>
		</>
	);
}

function Verdict({ time, seats }: { time: LaidOutTime; seats: number }): Html {
	const { skipped, obstacle, clockChange } = time;
	const [tone, label] = skipped ? ["plain", "Skipped"] : obstacle ? ["bad", "Does not fit"] : ["good", "Fits"];
	const tooFew = `${time.seats === 0 ? "None" : `Only ${time.seats}`} of ${counted(seats, "seat")} can be had`;
	return (
		<>
			<span class={`badge ${tone}`}>{label}</span>
			{obstacle && <span class="hint long">{obstacles[obstacle] ?? tooFew}</span>}
			{clockChange && (
				<span class="hint long">The clocks change{!skipped && `. It lasts ${duration(minutesIn(time))}`}</span>
			)}
		</>
	);
}
