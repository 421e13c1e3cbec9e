import type { PropsWithChildren } from "hono/jsx";
import type { DayRange } from "../../src/lab/reports/days.js";
import { type FormState, TextField } from "../components/form.js";
import type { Html } from "../html.js";
import { Heading, type Tab, Tabs } from "../manage/frame.js";
import type { ListState } from "../manage/list.js";
import { amount, dates } from "./words.js";

export interface PeriodFrameProps {
	title: string;
	tabs: Tab[];
	presets: Tab[];
	form: FormState;
	action: { path: string; kept: ListState["query"] };
	/** Absent if the form is at fault. */
	range?: DayRange;
	zone: string;
	/** How many reservations are still to be counted. */
	backlog: number;
}

/** The top of a report on some days, where other days can be chosen. */
export function PeriodFrame(props: PropsWithChildren<PeriodFrameProps>): Html {
	const { title, tabs, presets, form, action, range, zone, backlog, children } = props;
	return (
		<>
			<Heading title={title} about={range && `${dates(range)}, in ${zone}`} failed={form}>
				<Tabs tabs={tabs} />
			</Heading>
			<div class="panel row spread period">
				<Tabs tabs={presets} />
				<form action={action.path} class="row inline">
					{Object.entries(action.kept).map(([name, value]) =>
						value ? <input type="hidden" name={name} value={value} /> : null,
					)}
					<TextField form={form} name="from" label="From" type="date" />
					<TextField form={form} name="to" label="To" type="date" />
					<button type="submit">Show</button>
				</form>
			</div>
			{backlog > 0 && (
				<p class="notice warn">Carrel has yet to count {amount(backlog, "reservation")}. Reload in a moment.</p>
			)}
			{children}
		</>
	);
}
