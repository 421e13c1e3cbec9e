import type { Html } from "../html.js";
import { number } from "./words.js";

// No chart has a viewBox. Widths are percentages and heights are pixels, so text keeps its size on a phone.

const PLOT_HEIGHT = 180;
const MOST_TICKS = 8;

/** A share of a chart's width. */
export const across = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

export interface Bar {
	value: number;
	/** Below it, if there is room. */
	tick: string;
	/** Shown under the pointer. */
	title: string;
	/** Whether it stands out, by a colour and by a dot. */
	marked?: boolean;
}

interface BarChartProps {
	label: string;
	bars: Bar[];
	/** A value to draw a line at. */
	limit?: number | undefined;
}

/** Round values from 0 up, the last of which is at least `most`. */
function gridUpTo(most: number): number[] {
	const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(most / 5)));
	const step = magnitude * ([1, 2, 5].find((factor) => 5 * factor * magnitude >= most) ?? 10);
	return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, index) => index * step);
}

/** Values over time. */
export function BarChart({ label, bars, limit }: BarChartProps): Html {
	const grid = gridUpTo(Math.max(limit ?? 0, ...bars.map(({ value }) => value)));
	const heightOf = (value: number): number => Math.ceil((PLOT_HEIGHT * value) / Math.max(...grid));
	const yOf = (value: number): number => PLOT_HEIGHT - heightOf(value);
	const xOf = (index: number, within: number): string => across((index + within) / bars.length);
	const tickEvery = Math.ceil(bars.length / MOST_TICKS);
	return (
		<svg class="chart" height={PLOT_HEIGHT + 24} role="img" aria-label={label}>
			{grid.map((value) => (
				<>
					<line x2="100%" y1={yOf(value)} y2={yOf(value)} />
					<text class="side" x={-8} y={yOf(value)}>
						{value < 10_000 ? number(value) : `${number(value / 1000)}k`}
					</text>
				</>
			))}
			{bars.map(({ value, title, marked }, index) => (
				<g class={marked ? "bar marked" : "bar"}>
					<title>{title}</title>
					<rect x={xOf(index, 0.12)} width={xOf(0, 0.76)} y={yOf(value)} height={heightOf(value)} rx={2} />
					{marked && <circle cx={xOf(index, 0.5)} cy={yOf(value) - 7} r={2.5} />}
				</g>
			))}
			{limit !== undefined && <line class="limit" x2="100%" y1={yOf(limit)} y2={yOf(limit)} />}
			{bars.map(({ tick }, index) => {
				if (index % tickEvery !== 0) return null;
				const isMinor = bars.length > 4 && index % (2 * tickEvery) !== 0;
				return (
					<text class={isMinor ? "minor" : undefined} x={xOf(index, 0.5)} y={PLOT_HEIGHT + 18}>
						{tick}
					</text>
				);
			})}
		</svg>
	);
}

/** A share of a whole, beside the numbers that say the same. */
export function Meter({ part, whole, marked }: { part: number; whole: number; marked?: boolean }): Html {
	return (
		<svg class={marked ? "meter marked" : "meter"} aria-hidden="true">
			<rect width={across(whole > 0 ? Math.min(1, part / whole) : 0)} height="100%" rx={3} />
		</svg>
	);
}
