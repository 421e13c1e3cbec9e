import type { z } from "zod";
import type { FormState } from "../../../templates/components/form.js";
import { NoticesPage } from "../../../templates/maintenance/notices-page.js";
import { NewWindowPage, WindowPage } from "../../../templates/maintenance/window-page.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import type { WindowDetails } from "../../lab/notices/maintenance.js";
import { pageOf } from "../../lab/paging.js";
import { counted } from "../../time/words.js";
import { editor, type Failures, formWith, listState } from "../../web/editing.js";
import { action, type Page, type Redirect, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { fieldsOf, periodIn } from "../../web/moments.js";
import { deletionPage } from "../deletion.js";
import { windowInput, windowQuery } from "./input.js";
import { modes } from "./modes.js";

const back = { label: "Notices", href: addressOf(modes.maintenance) };

const addressOfWindow = (id: number): string => addressOf(modes.maintenanceWindow, { id });

const done = (id: number, notice: string): Redirect => ({ location: addressOfWindow(id), notice });

function detailsOf(input: z.output<typeof windowInput>, zone: string): WindowDetails {
	const { message, announceHours, letsRun } = input;
	return { ...periodIn(input, zone), message, announceHours, letsRun };
}

function newPage({ offer, time }: UserContext, form: FormState = formWith({ announceHours: 168 })): Page {
	const props = { form, back, time, save: offer(modes.addWindow, undefined) };
	return { title: "Schedule maintenance", body: <NewWindowPage {...props} /> };
}

function windowPage({ staff, offer, time }: UserContext, id: number, page = 1, failures: Failures = {}): Page {
	const { maintenance } = staff;
	const window = maintenance.get(id);
	const { reservations, classes } = maintenance.overlaps(id);
	const { form, basis } = editor({ ...window, ...fieldsOf(window, time.zone) }, window.snapshot, failures);
	const props = {
		...{ window, form, back, time, classes },
		reservations: pageOf(reservations, page),
		list: listState(modes.maintenanceWindow, { id }),
		save: offer(modes.saveWindow, { id, ...basis }),
		remove: offer(modes.confirmDeleteWindow, id),
		clear: maintenance.mayClear && offer(modes.confirmClearWindow, id),
	};
	return { title: "Maintenance", body: <WindowPage {...props} /> };
}

function clearancePage({ staff, lab, offer, time }: UserContext, id: number, failed?: FormState): Page {
	const { start } = staff.maintenance.get(id);
	const { reservations, classes, marks } = staff.maintenance.clearance(id);
	const cut = reservations.filter(({ canBeCutShort }) => canBeCutShort).length;
	const servers = reservations.filter(({ purpose }) => purpose === "server").length;
	const consequences = [
		cut > 0 && `${counted(cut, "reservation")} will end early, at ${time.moment(start)}.`,
		reservations.length > cut && `${counted(reservations.length - cut, "reservation")} will be ended or cancelled now.`,
		servers > 0 && `That includes ${counted(servers, "server")}, which will be wiped and will not come back by itself.`,
		classes.length > 0 && `${counted(classes.length, "class time")} will be skipped.`,
		lab.notices.mail.isOn
			? "Those concerned are told by mail."
			: "This lab sends no mail, so tell those concerned yourself.",
	].filter((line) => line !== false);
	const title = "Clear the way for maintenance?";
	const props = { title, failed, verb: "Clear the way", back: addressOfWindow(id) };
	const hasWork = marks.length > 0;
	const what = hasWork ? consequences : ["Nothing is left to clear."];
	return {
		title,
		body: (
			<Confirmation {...props} consequences={what} offer={hasWork && offer(modes.clearWindow, { id, seen: marks })} />
		),
	};
}

export const maintenance = view(modes.maintenance, {
	show({ staff, time }) {
		const props = {
			time,
			windows: staff.maintenance.list().map((window) => ({ ...window, href: addressOfWindow(window.id) })),
			announcements: staff.maintenance.announcements
				.list()
				.map((one) => ({ ...one, href: addressOf(modes.announcement, { id: one.id }) })),
			schedule: addressOf(modes.newWindow),
			announce: addressOf(modes.newAnnouncement),
		};
		return { title: "Notices", body: <NoticesPage {...props} /> };
	},
});

export const maintenanceWindow = view(modes.maintenanceWindow, {
	input: windowQuery,
	show: (context) => windowPage(context, context.input.id, context.input.page),
});

export const newWindow = view(modes.newWindow, { show: (context) => newPage(context) });

export const addWindow = action(modes.addWindow, {
	input: windowInput,
	run: ({ staff, input, time }) => done(staff.maintenance.add(detailsOf(input, time.zone)).id, "Scheduled."),
	retry: newPage,
});

export const saveWindow = action(modes.saveWindow, {
	input: windowInput,
	run({ staff, data: { id, seen }, input, time }) {
		staff.maintenance.save(id, detailsOf(input, time.zone), seen);
		return done(id, "Saved.");
	},
	retry: (context, form) => windowPage(context, context.data.id, 1, { edit: { ...form, ...context.data } }),
});

export const confirmDeleteWindow = view(modes.confirmDeleteWindow, {
	show: ({ staff, data: id, offer, time }) =>
		deletionPage(`the maintenance on ${time.stamp(staff.maintenance.get(id).start)}`, {
			consequences: ["Its time can be reserved again.", "Whatever was ended to make way for it stays ended."],
			back: addressOfWindow(id),
			offer: offer(modes.deleteWindow, id),
		}),
});

export const deleteWindow = action(modes.deleteWindow, {
	run({ staff, data: id }) {
		staff.maintenance.delete(id);
		return redirect(modes.maintenance, { notice: "The maintenance is called off." });
	},
});

export const confirmClearWindow = view(modes.confirmClearWindow, {
	show: (context) => clearancePage(context, context.data),
});

export const clearWindow = action(modes.clearWindow, {
	run({ staff, data: { id, seen } }) {
		staff.maintenance.clear(id, seen);
		return done(id, "The way is clear.");
	},
	retry: (context, form) => clearancePage(context, context.data.id, form),
});
