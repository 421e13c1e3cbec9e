import type { FormState } from "../../../templates/components/form.js";
import { SchedulePage } from "../../../templates/schedules/schedule-page.js";
import { SchedulesPage } from "../../../templates/schedules/schedules-page.js";
import { DAYS } from "../../lab/booking/weekly-hours.js";
import { counted } from "../../time/words.js";
import { editor, type Failures, formWith, listState } from "../../web/editing.js";
import { idQuery, listQuery } from "../../web/fields.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { deletionPage } from "../deletion.js";
import { linksFor, pages } from "../links.js";
import { pickers } from "../suggestions/picker.js";
import { scheduleInput } from "./input.js";
import { modes } from "./modes.js";

const back = { label: "Schedules", href: addressOf(modes.schedules) };

function newPage(context: UserContext, failed?: FormState): Page {
	const weekdays = Object.fromEntries(DAYS.slice(0, 5).map(({ name }) => [name, "09:00-17:00"]));
	const form = failed ?? formWith({ ...weekdays, timeZone: context.time.zone });
	const props = { form, back, save: context.offer(modes.addSchedule, undefined), pickers: pickers(context) };
	return { title: "Add a schedule", body: <SchedulePage {...props} /> };
}

function schedulePage(context: UserContext, id: number, failures: Failures = {}): Page {
	const { staff, offer } = context;
	const schedule = staff.schedules.get(id);
	const values = { ...schedule, ...schedule.snapshot, closedDates: schedule.closedDates.join(", ") };
	const { form, basis } = editor(values, schedule.snapshot, failures);
	const props = { schedule, form, back, save: offer(modes.saveSchedule, { id, ...basis }), pickers: pickers(context) };
	return { title: schedule.name, body: <SchedulePage {...props} remove={offer(modes.confirmDeleteSchedule, id)} /> };
}

export const schedules = view(modes.schedules, {
	input: listQuery,
	show(context) {
		const { staff, input } = context;
		const add = staff.by.holds("scheduleAdmin") && addressOf(modes.newSchedule);
		const props = {
			schedules: staff.schedules.list(input),
			list: listState(modes.schedules, input),
			add,
			links: linksFor(context),
		};
		return { title: "Schedules", body: <SchedulesPage {...props} /> };
	},
});

export const schedule = view(modes.schedule, {
	input: idQuery,
	show: (context) => schedulePage(context, context.input.id),
});

export const newSchedule = view(modes.newSchedule, { show: (context) => newPage(context) });

export const addSchedule = action(modes.addSchedule, {
	input: scheduleInput,
	run: ({ staff, input }) => ({
		location: pages.schedule(staff.schedules.add(input).id),
		notice: "Added. Give it to computers under Computers.",
	}),
	retry: newPage,
});

export const saveSchedule = action(modes.saveSchedule, {
	input: scheduleInput,
	run({ staff, data: { id, seen }, input }) {
		staff.schedules.save(id, input, seen);
		return { location: pages.schedule(id), notice: "Saved. Reservations that exist already are kept." };
	},
	retry: (context, form) => schedulePage(context, context.data.id, { edit: { ...form, ...context.data } }),
});

export const confirmDeleteSchedule = view(modes.confirmDeleteSchedule, {
	show({ staff, data: id, offer }) {
		const { name, computers } = staff.schedules.get(id);
		const consequences =
			computers > 0 ? [`It is used by ${counted(computers, "computer")}. Give them another schedule first.`] : [];
		return deletionPage(name, {
			consequences,
			back: pages.schedule(id),
			offer: computers === 0 && offer(modes.deleteSchedule, id),
		});
	},
});

export const deleteSchedule = action(modes.deleteSchedule, {
	run({ staff, data: id }) {
		staff.schedules.delete(id);
		return redirect(modes.schedules, { notice: "The schedule is deleted." });
	},
});
