import type { z } from "zod";
import type { FormState } from "../../../templates/components/form.js";
import { ServerPage } from "../../../templates/servers/server-page.js";
import type { Snapshot } from "../../db/schema/index.js";
import { checkUnchanged } from "../../lab/manage/snapshots.js";
import type { ServerDetails } from "../../lab/reservations.js";
import { NO_END } from "../../time/clock.js";
import { editor, type Failures, formWith } from "../../web/editing.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, redirect, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { endOf, fieldsOf, minutesUntil, startingNow, startOf } from "../../web/moments.js";
import { reservationInput } from "../reservations/input.js";
import { modes as reservationModes } from "../reservations/modes.js";
import { newServerInput, serverInput } from "./input.js";
import { modes } from "./modes.js";

const home = reservationModes.reservations;

function shared({ staff, time }: UserContext): { groups: string[]; zone: string; back: string } {
	return { groups: staff.by.rights.groups.map(({ name }) => name), zone: time.zone, back: addressOf(home) };
}

function detailsOf({ staff }: UserContext, { name, admins, logins }: z.output<typeof serverInput>): ServerDetails {
	const idOf = (typed: string, field: string): number | null =>
		typed ? staff.directory.userGroup(typed, field).id : null;
	return { name, adminGroupId: idOf(admins, "admins"), loginGroupId: idOf(logins, "logins") };
}

function newPage(context: UserContext, imageId: number, form: FormState = formWith(startingNow(context.time))): Page {
	const { lab, user, offer, time } = context;
	const title = `Reserve ${lab.environments.choices(user, imageId).image.prettyname} as a server`;
	const save = offer(modes.reserveServer, { imageId, zone: time.zone });
	return { title, body: <ServerPage {...{ title, form, save }} {...shared(context)} isNew /> };
}

/** A server as its form shows it, and as a save is compared with. */
function stateOf({ lab, user, staff, time }: UserContext, id: number): { values: object; snapshot: Snapshot } {
	const { name, start, end, adminGroupId, loginGroupId } = lab.reservations.get(user, id);
	const [admins = "", logins = ""] = [adminGroupId, loginGroupId].map((one) => staff.directory.labelOfUserGroup(one));
	const { endDate = "", endTime = "", endOccurrence } = fieldsOf({ start, end }, time.zone);
	return {
		values: { name, admins, logins, endDate, endTime, endOccurrence },
		snapshot: { Name: name, "Admin group": admins, "Login group": logins, End: `${endDate} ${endTime}`.trim() },
	};
}

function serverPage(context: UserContext, id: number, failures: Failures = {}): Page {
	const { values, snapshot } = stateOf(context, id);
	const { form, basis } = editor(values, snapshot, failures);
	const title = `Change ${snapshot.Name}`;
	const save = context.offer(modes.saveServer, { id, zone: context.time.zone, ...basis });
	return { title, body: <ServerPage {...{ title, form, save }} {...shared(context)} /> };
}

export const newServer = view(modes.newServer, { show: (context) => newPage(context, context.data) });

export const reserveServer = action(modes.reserveServer, {
	input: newServerInput,
	run(context) {
		const { lab, user, time, data, input } = context;
		const [asked, end] = [startOf(input, data.zone), endOf(input, data.zone)];
		const start = asked === "now" ? time.now : asked;
		const minutes = end === undefined ? Infinity : minutesUntil(end, start);
		const order = { start, minutes, namesEnd: true, server: detailsOf(context, input) };
		return redirect(home, { notice: `Reserved: ${time.period(lab.reservations.reserve(user, data.imageId, order))}.` });
	},
	retry: (context, form) => newPage(context, context.data.imageId, form),
});

export const server = view(modes.server, {
	input: reservationInput,
	show: (context) => serverPage(context, oneOf(context.data, context.input.reservation)),
});

export const saveServer = action(modes.saveServer, {
	input: serverInput,
	run(context) {
		const { lab, user, data, input } = context;
		checkUnchanged(data.seen, stateOf(context, data.id).snapshot);
		const isSameEnd = `${input.endDate ?? ""} ${input.endTime ?? ""}`.trim() === data.seen.End;
		if (!isSameEnd) lab.reservations.setEnd(user, data.id, endOf(input, data.zone) ?? NO_END);
		lab.reservations.share(user, data.id, detailsOf(context, input));
		return redirect(home, { notice: "Saved." });
	},
	retry: (context, form) => serverPage(context, context.data.id, { edit: { ...form, ...context.data } }),
});
