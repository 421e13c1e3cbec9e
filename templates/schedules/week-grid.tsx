import type { WeeklyRange } from "../../src/db/schema/index.js";
import { DAYS, hoursOn, rangesOn } from "../../src/lab/booking/weekly-hours.js";
import type { Html } from "../html.js";

const percent = (minutes: number): string => `${((minutes / 1440) * 100).toFixed(2)}%`;
const HOURS = Array.from({ length: 23 }, (_, hour) => hour + 1);

/** A week's opening hours: a row for each day, and a cell for each hour. */
export function WeekGrid({ ranges }: { ranges: WeeklyRange[] }): Html {
	return (
		<table class="week">
			<thead>
				<tr>
					<th scope="col">
						<span class="unseen">Day</span>
					</th>
					<th scope="col">
						<span class="unseen">Open</span>
						<span class="scale" aria-hidden="true">
							{["00", "06", "12", "18", "24"].map((hour) => (
								<span>{hour}</span>
							))}
						</span>
					</th>
				</tr>
			</thead>
			<tbody>
				{DAYS.map(({ name, index }) => (
					<tr>
						<th scope="row">{name.slice(0, 3)}</th>
						<td>
							<svg role="img" aria-label={hoursOn(ranges, index) || "Closed"}>
								{rangesOn(ranges, index).map(([opens, closes]) => (
									<rect x={percent(opens)} width={percent(closes - opens)} height="100%" />
								))}
								{HOURS.map((hour) => (
									<line x1={percent(hour * 60)} x2={percent(hour * 60)} y2="100%" />
								))}
							</svg>
						</td>
					</tr>
				))}
			</tbody>
		</table>
	);
}
