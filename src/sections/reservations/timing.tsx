import type { FormState } from "../../../templates/components/form.js";
import { ExtensionRefused, RefusalPanel } from "../../../templates/reservations/refusal.js";
import { TimingPage } from "../../../templates/reservations/timing-page.js";
import { Refusal } from "../../lab/booking/refusal.js";
import type { Order } from "../../lab/reservations.js";
import { minutesIn } from "../../time/clock.js";
import { wallTimeAt } from "../../time/zones.js";
import type { FailedForm } from "../../web/forms.js";
import { type Page, type Redirect, redirect, type UserContext } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { startingNow } from "../../web/moments.js";
import { modes as preferenceModes } from "../preferences/modes.js";
import { modes as serverModes } from "../servers/modes.js";
import { modes as timetableModes } from "../timetable/modes.js";
import { modes, type Purpose } from "./modes.js";

/** Books a timing, whichever form or button it came from. */
export function carryOut({ lab, user, time }: UserContext, purpose: Purpose, timing: Order): Redirect {
	const done = (notice: string): Redirect => redirect(modes.reservations, { notice });
	const { start = "now", minutes = 0 } = timing;
	switch (purpose.to) {
		case "reserve":
			return done(`Reserved: ${time.period(lab.reservations.reserve(user, purpose.imageId, timing))}.`);
		case "change":
			return done(
				`Changed: ${time.period(lab.reservations.reschedule(user, purpose.reservationId, { ...timing, start, minutes }))}.`,
			);
		case "extend":
			return done(`Extended until ${time.moment(lab.reservations.extend(user, purpose.reservationId, minutes).end)}.`);
	}
}

/** The page on which a time is chosen. After a refusal, it opens with the reason and the nearest times that fit. */
export function timingPage(context: UserContext, purpose: Purpose, failed?: FailedForm): Page {
	const { lab, user, time, offer, settings } = context;
	const back = addressOf(modes.reservations);
	const refused = failed?.error instanceof Refusal ? failed.error : undefined;
	const wait = purpose.to === "reserve" && refused?.waitFor && { imageId: purpose.imageId, timing: refused.waitFor };
	const refusal = refused && (
		<RefusalPanel
			{...{ time, refusal: refused, purpose: purpose.to }}
			offer={offer(modes.bookAlternative, { purpose, timings: refused.alternatives })}
			join={wait ? offer(modes.joinWaitlist, wait) : undefined}
		/>
	);
	if (purpose.to === "extend") {
		if (!refusal) throw failed?.error;
		return { title: "Extend", body: <ExtensionRefused back={back}>{refusal}</ExtensionRefused> };
	}

	const existing = purpose.to === "change" ? lab.reservations.get(user, purpose.reservationId) : undefined;
	const imageId = purpose.to === "reserve" ? purpose.imageId : (existing?.image.id ?? 0);
	const { image, lengths, usualMinutes, ...may } = lab.environments.choices(
		user,
		imageId,
		existing ? minutesIn(existing) : 0,
	);
	const initial = existing
		? { ...wallTimeAt(existing.start, time.zone), minutes: String(minutesIn(existing)) }
		: { ...startingNow(time), minutes: String(usualMinutes) };
	const form: FormState = {
		...failed,
		errors: refused ? [] : (failed?.errors ?? []),
		values: { ...initial, ...failed?.values },
	};

	const title = existing ? `Change your time for ${image.prettyname}` : `Reserve ${image.prettyname}`;
	const body = (
		<TimingPage
			{...{ title, image, lengths, form, refusal, back }}
			mayNameEnd={may.nameAnyEnd}
			asServer={may.runServers && !existing ? offer(serverModes.newServer, imageId) : undefined}
			timetable={addressOf(timetableModes.timetable, { image: imageId })}
			isChange={existing !== undefined}
			zone={time.zone}
			changeZone={addressOf(preferenceModes.preferences)}
			connectWithinMinutes={settings.reservations.connect_within_minutes}
			offer={offer(modes.book, { purpose, lengths, zone: time.zone })}
		/>
	);
	return { title, body };
}
