import type { z } from "zod";
import type { FormState } from "../../../templates/components/form.js";
import { AnnouncementPage } from "../../../templates/maintenance/announcement-page.js";
import type { AnnouncementDetails } from "../../lab/notices/announcements.js";
import { NO_END } from "../../time/clock.js";
import { editor, type Failures, formWith } from "../../web/editing.js";
import { idQuery } from "../../web/fields.js";
import { action, type Page, type Redirect, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { fieldsOf, periodIn } from "../../web/moments.js";
import { deletionPage } from "../deletion.js";
import { announcementInput } from "./input.js";
import { modes } from "./modes.js";

const back = { label: "Notices", href: addressOf(modes.maintenance) };

const done = (notice: string): Redirect => redirect(modes.maintenance, { notice });

function detailsOf(input: z.output<typeof announcementInput>, zone: string): AnnouncementDetails {
	return { ...periodIn(input, zone), message: input.message, isPublic: input.isPublic };
}

function newPage({ offer, time }: UserContext, failed?: FormState): Page {
	const form = failed ?? formWith(fieldsOf({ start: time.now, end: NO_END }, time.zone));
	const props = { form, back, time, save: offer(modes.addAnnouncement, undefined) };
	return { title: "Post an announcement", body: <AnnouncementPage {...props} /> };
}

function announcementPage({ staff, offer, time }: UserContext, id: number, failures: Failures = {}): Page {
	const one = staff.maintenance.announcements.get(id);
	const { form, basis } = editor({ ...one, ...fieldsOf(one, time.zone) }, one.snapshot, failures);
	const props = { form, back, time, save: offer(modes.saveAnnouncement, { id, ...basis }) };
	return {
		title: "Announcement",
		body: <AnnouncementPage {...props} remove={offer(modes.confirmDeleteAnnouncement, id)} />,
	};
}

export const announcement = view(modes.announcement, {
	input: idQuery,
	show: (context) => announcementPage(context, context.input.id),
});

export const newAnnouncement = view(modes.newAnnouncement, { show: (context) => newPage(context) });

export const addAnnouncement = action(modes.addAnnouncement, {
	input: announcementInput,
	run({ staff, input, time }) {
		staff.maintenance.announcements.add(detailsOf(input, time.zone));
		return done("Posted.");
	},
	retry: newPage,
});

export const saveAnnouncement = action(modes.saveAnnouncement, {
	input: announcementInput,
	run({ staff, data: { id, seen }, input, time }) {
		staff.maintenance.announcements.save(id, detailsOf(input, time.zone), seen);
		return done("Saved.");
	},
	retry: (context, form) => announcementPage(context, context.data.id, { edit: { ...form, ...context.data } }),
});

export const confirmDeleteAnnouncement = view(modes.confirmDeleteAnnouncement, {
	show: ({ staff, data: id, offer }) =>
		deletionPage("this announcement", {
			consequences: [`Pages will no longer say: “${staff.maintenance.announcements.get(id).message}”`],
			back: addressOf(modes.announcement, { id }),
			offer: offer(modes.deleteAnnouncement, id),
		}),
});

export const deleteAnnouncement = action(modes.deleteAnnouncement, {
	run({ staff, data: id }) {
		staff.maintenance.announcements.delete(id);
		return done("The announcement is deleted.");
	},
});
