import type { z } from "zod";
import { ChooserPage } from "../../../templates/timetable/chooser-page.js";
import { startOf } from "../../../templates/timetable/openings.js";
import { TimetablePage } from "../../../templates/timetable/timetable-page.js";
import { wallTimeAt } from "../../time/zones.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, type UserContext, view } from "../../web/handlers.js";
import { addressOf, type Query } from "../../web/modes.js";
import { modes as preferenceModes } from "../preferences/modes.js";
import { carryOut, timingPage } from "../reservations/timing.js";
import { slotInput, timetableQuery } from "./input.js";
import { modes } from "./modes.js";

function timetablePage(context: UserContext, imageId: number, input: z.output<typeof timetableQuery>): Page {
	const { lab, user, time, offer } = context;
	const { view, date } = input;
	const openings = lab.timetable.openings(user, imageId, { view, date, minutes: input.minutes, zone: time.zone });
	const { image, minutes, days } = openings;
	const starts = days.flatMap((day) => day.openings.filter(({ free }) => free > 0).map(startOf));
	const props = {
		...openings,
		view,
		zone: time.zone,
		path: modes.timetable.path,
		address: (changes: Query) => addressOf(modes.timetable, { image: imageId, view, date, minutes, ...changes }),
		changeZone: addressOf(preferenceModes.preferences),
		hasOthers: input.image !== undefined,
		offer: offer(modes.bookSlot, { imageId, minutes, starts }),
	};
	return { title: `Timetable for ${image.prettyname}`, body: <TimetablePage {...props} /> };
}

export const timetable = view(modes.timetable, {
	input: timetableQuery,
	show(context) {
		const { lab, user, input } = context;
		if (input.image !== undefined) return timetablePage(context, input.image, input);
		const environments = lab.environments.list(user, { search: input.q, page: input.page });
		const [first] = environments.items;
		if (first && environments.total === 1 && input.q === "") return timetablePage(context, first.image.id, input);
		const address = (query: Query): string => addressOf(modes.timetable, query);
		return { title: "Timetable", body: <ChooserPage {...{ environments, address }} search={input.q} /> };
	},
});

export const bookSlot = action(modes.bookSlot, {
	input: slotInput,
	run(context) {
		const { imageId, minutes, starts } = context.data;
		return carryOut(context, { to: "reserve", imageId }, { start: oneOf(starts, context.input.start), minutes });
	},
	retry(context, form) {
		const { imageId, minutes, starts } = context.data;
		const start = starts.find((one) => String(one) === form.values.start);
		const asked = typeof start === "number" ? wallTimeAt(start, context.time.zone) : {};
		return timingPage(context, { to: "reserve", imageId }, { ...form, values: { ...asked, minutes: String(minutes) } });
	},
});
