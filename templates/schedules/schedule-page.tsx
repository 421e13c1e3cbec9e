import { DAYS } from "../../src/lab/booking/weekly-hours.js";
import type { ManagedSchedule } from "../../src/lab/manage/schedules.js";
import { counted } from "../../src/time/words.js";
import { type FormState, TextArea, TextField } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import { ZoneField } from "../components/zone-field.js";
import type { Html } from "../html.js";
import { Editor, Go, Heading, type Link, Panel } from "../manage/frame.js";
import { Picker, type Pickers } from "../manage/picker.js";
import { WeekGrid } from "./week-grid.js";

interface ScheduleProps {
	/** Absent for a new one. */
	schedule?: ManagedSchedule;
	form: FormState;
	save: Offer;
	remove?: Offer;
	back: Link;
	pickers: Pickers;
}

/** One schedule, or the form for a new one. */
export function SchedulePage({ schedule, form, save, remove, back, pickers }: ScheduleProps): Html {
	const about = schedule && `Used by ${counted(schedule.computers, "computer")}`;
	return (
		<div class="medium stack">
			<Heading title={schedule?.name ?? "Add a schedule"} about={about} back={back} failed={form}>
				{remove && (
					<Go to={remove.href} tone="danger">
						Delete
					</Go>
				)}
			</Heading>
			{schedule && (
				<Panel
					title="Open hours"
					about={`In ${schedule.timeZone}, with ${counted(schedule.closedDates.length, "closed date")}.`}
				>
					<WeekGrid ranges={schedule.ranges} />
				</Panel>
			)}
			<div class="panel">
				<Editor offer={save} verb={schedule ? "Save" : "Add schedule"}>
					<TextField form={form} name="name" label="Name" required />
					<ZoneField form={form} />
					<div>
						<h2>Each week</h2>
						<p class="hint">
							Such as 09:00-12:00, 13:00-17:00. Use 20:00-02:00 to run past midnight, and 00:00-24:00 for all day.
						</p>
					</div>
					<div class="days">
						{DAYS.map(({ name }) => (
							<TextField form={form} name={name} label={name} placeholder="Closed" />
						))}
					</div>
					<TextArea
						form={form}
						name="closedDates"
						label="Closed dates"
						hint="Such as 2031-05-01, 2031-12-24 to 2032-01-02."
					/>
					<Picker form={form} pickers={pickers} kind="user" name="owner" label="Owner" hint="Can always edit it." />
				</Editor>
			</div>
		</div>
	);
}
