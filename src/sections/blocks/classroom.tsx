import { ClassroomPage } from "../../../templates/blocks/classroom-page.js";
import type { FormState } from "../../../templates/components/form.js";
import { Confirmation } from "../../../templates/manage/confirmation.js";
import { lengthsUpTo } from "../../lab/booking/limits.js";
import { counted } from "../../time/words.js";
import { oneOf } from "../../web/forms.js";
import { action, type Page, type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { classroomQuery, extensionInput } from "./input.js";
import { modes } from "./modes.js";

const lengths = lengthsUpTo(120, 5, 10);

/** htmx keeps the focus and what was chosen, and so can look often. A whole new page should leave time to use it. */
const SECONDS = { withScripts: 3, without: 20 };

const pageOf = (id: number, refresh?: "off"): string => addressOf(modes.classroom, { id, refresh });

function classroomPage(context: UserContext, id: number, paused: boolean, form?: FormState): Page {
	const { staff, gateway, offer, time } = context;
	const classroom = staff.blocks.classrooms.get(id, (seat) => gateway.connections.isOccupied(seat));
	const { block, phase, end } = classroom;
	const isLive = phase === "coming" || phase === "running";
	const props = {
		...{ classroom, time, form, lengths },
		back: { label: block.name, href: addressOf(modes.block, { id: block.id }) },
		updates: isLive && { paused, seconds: SECONDS.withScripts, on: pageOf(id), off: pageOf(id, "off") },
		offers:
			phase === "running"
				? {
						extend: offer(modes.extendClass, { id, end, lengths }),
						end: offer(modes.confirmEndClass, id).href,
					}
				: undefined,
	};
	const refresh = isLive && !paused ? { seconds: SECONDS.without, address: pageOf(id) } : undefined;
	return { title: `${block.name}, ${time.period(classroom)}`, body: <ClassroomPage {...props} />, refresh };
}

export const classroom = view(modes.classroom, {
	input: classroomQuery,
	show: (context) => classroomPage(context, context.input.id, context.input.refresh === "off"),
});

export const extendClass = action(modes.extendClass, {
	input: extensionInput,
	run({ staff, data, input, time }) {
		const end = staff.blocks.classrooms.extend(data.id, oneOf(data.lengths, input.minutes), data.end);
		return { location: pageOf(data.id), notice: `The class is extended until ${time.moment(end)}.` };
	},
	// Paused, or the next update would take the reason away before it is read.
	retry: (context, form) => classroomPage(context, context.data.id, true, form),
});

export const confirmEndClass = view(modes.confirmEndClass, {
	show({ staff, data: id, offer }) {
		const { block, taken } = staff.blocks.classrooms.get(id);
		const title = `End ${block.name} now?`;
		const consequences = [
			`${counted(taken, "reservation")} will end at once. Work that is not in a kept home is lost.`,
			"All of the seats go back to everyone. The block's other dates stay.",
		];
		const props = { title, consequences, back: pageOf(id), offer: offer(modes.endClass, id) };
		return { title, body: <Confirmation {...props} verb="End class" /> };
	},
});

export const endClass = action(modes.endClass, {
	run({ staff, data: id }) {
		staff.blocks.classrooms.end(id);
		return { location: pageOf(id), notice: "The class has ended, and its seats are released." };
	},
});
