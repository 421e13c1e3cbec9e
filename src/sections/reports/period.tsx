import type { Child } from "hono/jsx";
import { PeriodFrame, type PeriodFrameProps } from "../../../templates/reports/period-frame.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { type DayRange, dateOf } from "../../lab/reports/days.js";
import { formWith } from "../../web/editing.js";
import { failedForm } from "../../web/forms.js";
import type { Page, UserContext } from "../../web/handlers.js";
import { addressOf, type EntryMode, type Query } from "../../web/modes.js";
import { type PeriodQuery, rangeOf, USUAL_DAYS } from "./input.js";
import { tabsAt } from "./tabs.js";

const PRESETS = { "7 days": 7, "30 days": 30, "90 days": 90, "1 year": 365 };

interface Report {
	mode: EntryMode;
	tab: Parameters<typeof tabsAt>[0];
	/** What else is in its address, and stays there when other days are chosen. */
	kept: Query;
	show(range: DayRange): { title: string; body: Child };
}

/** A report on the chosen days. If those make no sense, the form for choosing them says why. */
export function periodPage({ staff, input }: UserContext & { input: PeriodQuery }, report: Report): Page {
	const { mode, kept } = report;
	const chosen = input.from || input.to ? undefined : (input.days ?? USUAL_DAYS);
	const frame: Omit<PeriodFrameProps, "title" | "form"> = {
		tabs: tabsAt(report.tab, input),
		presets: Object.entries(PRESETS).map(([label, days]) => ({
			label,
			href: addressOf(mode, { ...kept, days }),
			current: days === chosen,
		})),
		action: { path: mode.path, kept },
		zone: staff.reports.zone,
		backlog: staff.reports.backlog(),
	};
	try {
		const range = rangeOf(input, staff.reports.today());
		const { title, body } = report.show(range);
		const form = formWith({ from: dateOf(range.first), to: dateOf(range.last) });
		return { title, body: <PeriodFrame {...{ ...frame, title, form, range }}>{body}</PeriodFrame> };
	} catch (error) {
		if (!(error instanceof CarrelError) || error.code !== "invalid-input") throw error;
		const form = { ...failedForm({}, error), values: formWith(input).values };
		return { title: "Statistics", error, body: <PeriodFrame {...frame} title="Statistics" form={form} /> };
	}
}
