import type { z } from "zod";
import type { ListState } from "../../../templates/manage/list.js";
import { Breakdown } from "../../../templates/reports/breakdown.js";
import { DashboardPage } from "../../../templates/reports/dashboard-page.js";
import { Statistics } from "../../../templates/reports/statistics.js";
import { type DayRange, dateOf } from "../../lab/reports/days.js";
import { SITE, type Subject } from "../../lab/reports/figures.js";
import { listState } from "../../web/editing.js";
import { view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { linksFor, pages } from "../links.js";
import { breakdownQuery, dashboardQuery, exportQuery, rangeOf, statisticsQuery } from "./input.js";
import { modes } from "./modes.js";
import { periodPage } from "./period.js";
import { breakdownRows, chartRows } from "./spreadsheets.js";
import { tabsAt } from "./tabs.js";

const REFRESH_SECONDS = 10;

const subjectOf = ({ by, id = 0 }: z.output<typeof statisticsQuery>): Subject =>
	by ? { scope: by, subjectId: id } : SITE;

const filenameOf = (what: string, { first, last }: DayRange): string => `${what} ${dateOf(first)} to ${dateOf(last)}`;

/** A figure's column is first sorted from the most down. */
function mostFirst(list: ListState): ListState {
	const isNew = (sort: unknown): boolean =>
		typeof sort === "string" && !/^-|^name$/.test(sort) && list.query.sort !== `-${sort}`;
	return { ...list, address: (changes) => list.address(isNew(changes.sort) ? { sort: `-${changes.sort}` } : changes) };
}

export const dashboard = view(modes.dashboard, {
	input: dashboardQuery,
	show(context) {
		const { staff, input, time } = context;
		const refresh = input.refresh ? undefined : { seconds: REFRESH_SECONDS, address: addressOf(modes.dashboard) };
		const links = {
			computer: linksFor(context).computer,
			host: (id: number) => (staff.by.isAdmin ? pages.host(id) : undefined),
			image: (id: number) => addressOf(modes.statistics, { by: "image", id }),
			refreshSwitch: addressOf(modes.dashboard, { refresh: refresh && "off" }),
		};
		const props = { present: staff.reports.present(), tabs: tabsAt("now"), refresh, links, time };
		return { title: "Dashboard", body: <DashboardPage {...props} />, refresh };
	},
});

export const statistics = view(modes.statistics, {
	input: statisticsQuery,
	show(context) {
		const { by, id, ...period } = context.input;
		const links = {
			download: (table: string) => addressOf(modes.exportStatistics, { ...context.input, table }),
			turnedAway: by ? undefined : addressOf(modes.breakdown, { by: "image", ...period, sort: "-full" }),
		};
		return periodPage(context, {
			mode: modes.statistics,
			tab: by ?? "site",
			kept: { by, id },
			show(range) {
				const statistics = context.staff.reports.statistics(range, subjectOf(context.input));
				const title = statistics.name ? `Statistics for ${statistics.name}` : "Statistics";
				return { title, body: <Statistics {...{ statistics, links }} /> };
			},
		});
	},
});

export const exportStatistics = view(modes.exportStatistics, {
	input: exportQuery,
	show({ staff: { reports }, input }) {
		const range = rangeOf(input, reports.today());
		const statistics = reports.statistics(range, subjectOf(input));
		const filename = filenameOf(`${statistics.name ?? "Statistics"} ${input.table}`, range);
		return { filename, rows: chartRows[input.table](statistics) };
	},
});

export const breakdown = view(modes.breakdown, {
	input: breakdownQuery,
	show(context) {
		const { by, q, sort, page, ...period } = context.input;
		const list = mostFirst(listState(modes.breakdown, context.input));
		const links = {
			download: addressOf(modes.exportBreakdown, list.query),
			one: (id: number) => addressOf(modes.statistics, { by, id, ...period }),
		};
		return periodPage(context, {
			mode: modes.breakdown,
			tab: by,
			kept: { by, q, sort },
			show(range) {
				const rows = context.staff.reports.breakdown(range, by, { q, sort, page });
				return { title: `Statistics by ${by}`, body: <Breakdown {...{ by, rows, list, links }} /> };
			},
		});
	},
});

export const exportBreakdown = view(modes.exportBreakdown, {
	input: breakdownQuery,
	show({ staff: { reports }, input }) {
		const { by, q, sort } = input;
		const range = rangeOf(input, reports.today());
		const { items } = reports.breakdown(range, by, { q, sort }, Number.MAX_SAFE_INTEGER);
		return { filename: filenameOf(`Statistics by ${by}`, range), rows: breakdownRows(by, items) };
	},
});
