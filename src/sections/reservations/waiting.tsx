import { oneOf } from "../../web/forms.js";
import { action, redirect } from "../../web/handlers.js";
import * as inputs from "./input.js";
import { modes } from "./modes.js";
import { timingPage } from "./timing.js";

export const attend = action(modes.attend, {
	input: inputs.lessonInput,
	run({ lab, user, time, data, input }) {
		const reservation = lab.classes.attend(user, oneOf(data, input.lesson));
		return redirect(modes.reservations, { notice: `You have your seat: ${time.period(reservation)}.` });
	},
});

export const joinWaitlist = action(modes.joinWaitlist, {
	run({ lab, user, time, data }) {
		const outcome = lab.waitlist.join(user, data.imageId, data.timing);
		const notice =
			"waiting" in outcome
				? `You are number ${outcome.waiting.place} on the waitlist.`
				: `A seat has just come free. Reserved: ${time.period(outcome.reservation)}.`;
		return redirect(modes.reservations, { notice });
	},
	retry: (context, form) => timingPage(context, { to: "reserve", imageId: context.data.imageId }, form),
});

export const leaveWaitlist = action(modes.leaveWaitlist, {
	input: inputs.entryInput,
	run({ lab, user, data, input }) {
		const notice = lab.waitlist.leave(user, oneOf(data, input.entry))
			? "You have left the waitlist."
			: "You were no longer waiting. If your turn came, your reservation is below.";
		return redirect(modes.reservations, { notice });
	},
});
