import type { Html } from "../html.js";
import { Table } from "../manage/list.js";
import { across } from "./charts.js";
import { clockHour, number, WEEKDAYS } from "./words.js";

const ROW = 26;
const SHADES = 5;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

/** The hours of a week, each shaded by its value. */
export function HeatMap({ label, week }: { label: string; week: number[][] }): Html {
	const most = Math.max(1, ...week.flat());
	const shadeOf = (value: number): string => `shade-${Math.ceil((SHADES * value) / most)}`;
	return (
		<>
			<svg class="chart heat" height={7 * ROW + 22} role="img" aria-label={label}>
				{WEEKDAYS.map((weekday, row) => (
					<>
						<text class="side" x={-8} y={(row + 0.5) * ROW}>
							{weekday.slice(0, 3)}
						</text>
						{week[row]?.map((value, hour) => (
							<rect
								class={shadeOf(value)}
								x={across(hour / 24)}
								y={row * ROW}
								width={across(1 / 24)}
								height={ROW}
								rx={4}
							>
								<title>{`${weekday} ${clockHour(hour)}: ${value}`}</title>
							</rect>
						))}
					</>
				))}
				{HOURS.filter((hour) => hour % 3 === 0).map((hour) => (
					<text class={hour % 6 ? "minor" : undefined} x={across(hour / 24)} y={7 * ROW + 16}>
						{clockHour(hour)}
					</text>
				))}
			</svg>
			<p class="shades hint" aria-hidden="true">
				0
				{Array.from({ length: SHADES + 1 }, (_, shade) => (
					<span class={`shade-${shade}`} />
				))}
				{number(most)}
			</p>
		</>
	);
}

/** The same, in figures. */
export function WeekTable({ label, week }: { label: string; week: number[][] }): Html {
	const columns = WEEKDAYS.map((weekday, row) => ({
		title: weekday.slice(0, 3),
		kind: "number" as const,
		cell: (hour: number) => week[row]?.[hour],
	}));
	return <Table label={label} rows={HOURS} empty="" columns={[{ title: "From", cell: clockHour }, ...columns]} />;
}
