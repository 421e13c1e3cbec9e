import type { Child, PropsWithChildren } from "hono/jsx";
import { type Figures, meanWait } from "../../src/lab/reports/figures.js";
import type { SubjectStatistics } from "../../src/lab/reports/reports.js";
import { HOUR } from "../../src/time/clock.js";
import type { Html } from "../html.js";
import { Panel } from "../manage/frame.js";
import { Table } from "../manage/list.js";
import { type Bar, BarChart, Meter } from "./charts.js";
import { figureColumns, type Headline, Headlines } from "./figures.js";
import { HeatMap, WeekTable } from "./heat-map.js";
import { Verdict } from "./verdict.js";
import { amount, dates, hours, number, partsOf, reasonOf, share, shortTime } from "./words.js";

interface StatisticsProps {
	statistics: SubjectStatistics;
	links: { download(table: string): string; turnedAway: string | undefined };
}

/** The charts of the site, or of one image, group or affiliation. */
export function Statistics({ statistics, links }: StatisticsProps): Html {
	const { totals, unit, series, week, waits, reasons } = statistics;
	if (totals.reservations + totals.heldMs + totals.refused === 0) {
		return (
			<p class="empty">Nothing was reserved or refused on these days. A reservation shows here once it has ended.</p>
		);
	}
	const bands = waits.map(({ from, below, count }) => ({ label: bandOf(from, below), count }));
	const refusals = reasons.map(({ code, count }) => ({ label: reasonOf(code), count, marked: code === "full" }));
	return (
		<>
			<Verdict statistics={statistics} byImage={links.turnedAway} />
			<Headlines items={headlinesOf(totals)} />
			<Panel title="Use over time">
				<OverTime {...statistics} />
				<Source what={`each ${unit}`} download={links.download("series")}>
					<Table
						label={`Each ${unit}`}
						rows={series}
						empty=""
						columns={[{ title: "Days", cell: dates }, ...figureColumns]}
					/>
				</Source>
			</Panel>
			<Panel title="The week" about="The most seats in use at once, in each hour of the week.">
				<HeatMap label="Heat map of the week. Its figures are in the table below." week={week} />
				<Source what="the week" download={links.download("week")}>
					<WeekTable label="Each hour of the week" week={week} />
				</Source>
			</Panel>
			<div class="columns even">
				<Panel title="Time to ready" about="From a reservation's start until its seat could be used.">
					<Shares label="Times to ready" titles={["Time", "Reservations"]} rows={totals.readied > 0 ? bands : []} />
					<Csv what="times to ready" download={links.download("ready")} />
				</Panel>
				<Panel title="Refusals" about="Requests that were not granted, by reason.">
					<Shares label="Reasons" titles={["Reason", "Requests"]} rows={refusals} />
					<Csv what="refusals" download={links.download("refusals")} />
				</Panel>
			</div>
		</>
	);
}

function headlinesOf(totals: Figures): Headline[] {
	const { reservations, heldMs, peak, noShows, failed, refused, turnedAway } = totals;
	return [
		{ label: "Reservations", value: number(reservations), note: `${number(failed)} failed` },
		{ label: "Hours", value: hours(heldMs), note: "of all seats together" },
		{ label: "Most at once", value: number(peak), note: "seats in use" },
		{ label: "Time to ready", value: shortTime(meanWait(totals)), note: "on average" },
		{ label: "No-shows", value: number(noShows), note: `${share(noShows, reservations)} of reservations` },
		{
			label: "Turned away",
			value: number(turnedAway),
			note: `of ${amount(refused, "refusal")}`,
			marked: turnedAway > 0,
		},
	];
}

function bandOf(from: number, below: number | undefined): string {
	if (below === undefined) return `${shortTime(from)} or more`;
	return from === 0 ? `Under ${shortTime(below)}` : `${shortTime(from)} to ${shortTime(below)}`;
}

function OverTime({ series, unit, capacity, totals }: SubjectStatistics): Html {
	const barsOf = (figure: (one: Figures) => number): Bar[] =>
		series.map((one) => ({
			value: figure(one),
			tick: (unit === "month" ? partsOf(one.first).slice(1) : partsOf(one.first).slice(0, 2)).join(" "),
			title: `${dates(one)}: ${number(figure(one))}`,
		}));
	const peaks = barsOf(({ peak }) => peak).map((bar, index) => ({ ...bar, marked: series[index]?.turnedAway !== 0 }));
	// Far above the bars, the line would flatten them.
	const limit = capacity && capacity <= 3 * totals.peak ? capacity : undefined;
	return (
		<>
			<Chart title={`Most seats in use at once, each ${unit}`} bars={peaks} limit={limit}>
				{limit && <span class="key limit">Computers in service today</span>}
				{totals.turnedAway > 0 && <span class="key marked">Someone was turned away</span>}
			</Chart>
			<div class="columns even">
				<Chart title={`Reservations each ${unit}`} bars={barsOf(({ reservations }) => reservations)} />
				<Chart title={`Hours each ${unit}`} bars={barsOf(({ heldMs }) => heldMs / HOUR)} />
			</div>
		</>
	);
}

function Chart(props: PropsWithChildren<{ title: string; bars: Bar[]; limit?: number | undefined }>): Html {
	return (
		<figure>
			<figcaption class="row">
				<strong>{props.title}</strong>
				{props.children}
			</figcaption>
			<BarChart label="Bar chart. Its figures are in the table below." bars={props.bars} limit={props.limit} />
		</figure>
	);
}

/** Counts that make up a whole: a table that is also its own chart. */
function Shares(props: {
	label: string;
	titles: [string, string];
	rows: { label: string; count: number; marked?: boolean }[];
}): Html {
	const { label, titles, rows } = props;
	const whole = rows.reduce((sum, { count }) => sum + count, 0);
	const named = ({ label, count, marked = false }: (typeof rows)[number]): Child => (
		<div class="metered">
			{label} <Meter part={count} whole={whole} marked={marked} />
		</div>
	);
	return (
		<Table
			label={label}
			rows={rows}
			empty="There were none."
			columns={[
				{ title: titles[0], cell: named },
				{ title: titles[1], kind: "number", cell: ({ count }) => number(count) },
				{ title: "Share", kind: "number", cell: ({ count }) => share(count, whole) },
			]}
		/>
	);
}

function Source({ what, download, children }: PropsWithChildren<{ what: string; download: string }>): Html {
	return (
		<div class="source">
			<details>
				<summary>Table of {what}</summary>
				{children}
			</details>
			<Csv what={what} download={download} />
		</div>
	);
}

function Csv({ what, download }: { what: string; download: string }): Html {
	return (
		<a class="csv" href={download} hx-boost="false">
			CSV<span class="unseen"> of {what}</span>
		</a>
	);
}
