import { EndPage } from "../../../templates/reservations/end-page.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { oneOf } from "../../web/forms.js";
import { action, redirect, UNCHANGED, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { endOf, minutesUntil, startOf } from "../../web/moments.js";
import { homePage } from "./home.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";
import { carryOut, timingPage } from "./timing.js";

export * from "./seat.js";
export * from "./waiting.js";

export const reservations = view(modes.reservations, {
	input: inputs.listInput,
	show: (context) => homePage(context, context.input),
});

export const status = view(modes.status, {
	input: inputs.statusInput,
	show(context) {
		const { lab, user, input, isInPlace } = context;
		if (!isInPlace) return redirect(modes.reservations);
		return input.seen === lab.pulseOf(user) ? UNCHANGED : homePage(context, input);
	},
});

export const reserve = action(modes.reserve, {
	input: inputs.imageInput,
	run: (context) => carryOut(context, { to: "reserve", imageId: oneOf(context.data, context.input.image) }, {}),
	retry: (context, form) =>
		timingPage(context, { to: "reserve", imageId: oneOf(context.data, Number(form.values.image)) }, form),
});

export const plan = view(modes.plan, {
	input: inputs.imageInput,
	show: (context) => timingPage(context, { to: "reserve", imageId: oneOf(context.data, context.input.image) }),
});

export const change = view(modes.change, {
	input: inputs.reservationInput,
	show: (context) =>
		timingPage(context, { to: "change", reservationId: oneOf(context.data, context.input.reservation) }),
});

export const book = action(modes.book, {
	input: inputs.timingInput,
	run(context) {
		const { data, input, time } = context;
		const [start, end] = [startOf(input, data.zone), endOf(input, data.zone)];
		if (end === undefined)
			return carryOut(context, data.purpose, { start, minutes: oneOf(data.lengths, input.minutes) });
		const from = start === "now" ? time.now : start;
		return carryOut(context, data.purpose, { start: from, minutes: minutesUntil(end, from), namesEnd: true });
	},
	retry: (context, form) => timingPage(context, context.data.purpose, form),
});

export const bookAlternative = action(modes.bookAlternative, {
	input: inputs.alternativeInput,
	run(context) {
		const timing = context.data.timings[context.input.choice];
		if (!timing) throw new CarrelError("not-offered");
		return carryOut(context, context.data.purpose, timing);
	},
	retry: (context, form) => timingPage(context, context.data.purpose, form),
});

export const extend = action(modes.extend, {
	input: inputs.extendInput,
	run(context) {
		const { reservation, minutes } = context.input;
		const offered = context.data.find(({ id }) => id === reservation)?.extensions;
		return carryOut(context, { to: "extend", reservationId: reservation }, { minutes: oneOf(offered, minutes) });
	},
	retry: (context, form) => timingPage(context, { to: "extend", reservationId: Number(form.values.reservation) }, form),
});

export const confirmEnd = view(modes.confirmEnd, {
	input: inputs.reservationInput,
	show({ lab, user, data, input, offer, time }) {
		const reservation = lab.reservations.get(user, oneOf(data, input.reservation));
		const props = { reservation, time, offer: offer(modes.end, reservation.id), back: addressOf(modes.reservations) };
		return { title: "End this reservation?", body: <EndPage {...props} /> };
	},
});

export const end = action(modes.end, {
	run({ lab, user, data }) {
		const cancelled = lab.reservations.end(user, data) === "cancelled";
		return redirect(modes.reservations, { notice: `Your reservation has ${cancelled ? "been cancelled" : "ended"}.` });
	},
});
