import type { Snapshot } from "../../src/db/schema/index.js";
import type { ListedBlock } from "../../src/lab/blocks/block-records.js";
import type { Period } from "../../src/time/clock.js";
import { LocalTime } from "../../src/time/words.js";
import type { Html } from "../html.js";
import type { Column } from "../manage/list.js";

const states: Record<ListedBlock["state"], [tone: string, label: string]> = {
	requested: ["warn", "Waiting for approval"],
	accepted: ["good", "Accepted"],
	refused: ["bad", "Refused"],
	cancelled: ["plain", "Cancelled"],
	completed: ["plain", "Over"],
	expired: ["plain", "Not decided in time"],
};

/** Where a block stands. */
export function StateBadge({ state, proposal }: ListedBlock): Html {
	const [tone, label] = state === "accepted" && proposal ? ["warn", "Change waiting"] : states[state];
	return <span class={`badge ${tone}`}>{label}</span>;
}

/** A plan in words, without its name and whatever is empty. */
export function Facts({ facts }: { facts: Snapshot }): Html {
	const shown = Object.entries(facts).filter(([label, value]) => label !== "Name" && value !== "");
	return (
		<dl class="facts">
			{shown.map(([label, value]) => (
				<div>
					<dt>{label}</dt>
					<dd class="typed">{value}</dd>
				</div>
			))}
		</dl>
	);
}

/** The columns that say when a class is: in its block's zone, and in the reader's if that is another. */
export function whenColumns(zone: string, reader: LocalTime): (Column<Period> | false)[] {
	const local = new LocalTime(zone, reader.now);
	const hours = (time: LocalTime, { start, end }: Period, seenFrom: string): string =>
		`${time.day(start) === seenFrom ? "" : `${time.day(start)}, `}${time.clock(start)} to ${time.moment(end, start)}`;
	const inZone = (time: LocalTime) => (period: Period) => hours(time, period, local.day(period.start));
	return [
		{ title: "Date", cell: ({ start }) => local.day(start) },
		{ title: zone === reader.zone ? "Time" : `Time in ${zone}`, cell: inZone(local) },
		zone !== reader.zone && { title: "Your time", kind: "minor", cell: inZone(reader) },
	];
}
